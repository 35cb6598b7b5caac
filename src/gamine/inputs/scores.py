"""Check the tables of start weights and of relevance."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Reals
from gamine.errors import InputError, warn
from gamine.inputs.edges import EdgeList
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import DROPPED, NodeSet
from gamine.inputs.rows import one_target_per_row
from gamine.io.table import Table, row_name
from gamine.kernels.ranking import audit_candidates
from gamine.model.relevance import Relevance
from gamine.options import ReadOptions


def check_start(table: Table, nodes: NodeSet) -> Floats:
    """How many walks begin at each node, scaled to sum to the number of nodes."""
    table.unique_ids("node")
    weights, numbers = table.numbers("weight"), nodes.numbers_of(table, "node")
    if lost := np.count_nonzero(weights[numbers == DROPPED]):
        warn(f"{table.origin}: no walk starts at {lost} of its nodes, which are not in the graph")
    weights, numbers = weights[numbers != DROPPED], numbers[numbers != DROPPED]
    if not weights.any():
        raise InputError(f"{table.origin}: no weight is above 0, so no walk would start")
    start = np.bincount(numbers, weights / weights.max(), minlength=len(nodes.ids))
    return start * (len(start) / start.sum())


def check_relevance(
    chunks: Iterable[Table],
    nodes: NodeSet,
    edges: EdgeList,
    read_options: ReadOptions,
    *,
    must_cover: bool,
) -> Relevance:
    """An edge that has no score is an error with `must_cover`, and otherwise scores 0."""
    sources, targets, scores = [], [], []
    rows: list[pd.Index] = []
    owners = np.repeat(np.arange(len(nodes.ids)), np.diff(edges.offsets))
    looped = np.isin(np.arange(len(nodes.ids)), owners[owners == edges.targets])
    for chunk in map(one_target_per_row, chunks):
        chunk = without_marked_ids(chunk, read_options.missing)
        source, target = nodes.numbers_of(chunk, "source"), nodes.numbers_of(chunk, "target")
        kept = (source != DROPPED) & (target != DROPPED)
        # Without a self-loop, a node's score for itself would only inflate its list's ideal DCG.
        kept[kept] = (source != target)[kept] | looped[source[kept]]
        sources.append(source[kept])
        targets.append(target[kept])
        scores.append(_compact(chunk.numbers("relevance", remedy=_about_cosines)[kept]))
        rows.append(chunk.frame.index if kept.all() else chunk.frame.index[kept])
    all_sources, all_targets = _joined(sources), _joined(targets)
    relevance = Relevance.from_pairs(len(nodes.ids), all_sources, all_targets, _joined(scores))
    repeat, covered = audit_candidates(
        relevance.offsets, relevance.candidates, edges.offsets, edges.targets
    )
    if repeat[0] >= 0:
        twins = np.flatnonzero((all_sources == repeat[0]) & (all_targets == repeat[1]))
        first, again = map(row_name, rows[0].append(rows[1:])[twins[:2]])
        pair = f"{nodes.ids[repeat[0]]!r} -> {nodes.ids[repeat[1]]!r}"
        raise InputError(f"{chunk.origin}, row {again}: the pair {pair} is already in row {first}")
    if not covered.all():
        if must_cover:
            cause = f"has no relevance in {chunk.origin}; add its score, or 0 if it is irrelevant"
            edges.fail(np.flatnonzero(~covered), cause)
        warn(f"{np.sum(~covered)} edge(s) have no relevance in {chunk.origin} and count as 0")
    return relevance


def _about_cosines(cell: object) -> str:
    remedy = "; for cosines, use (cos + 1)/2"
    return remedy if isinstance(cell, float) else ""


def _compact(scores: Floats) -> Reals:
    """Halve the scores' memory by single precision, if that changes none of them."""
    with np.errstate(over="ignore"):
        single = scores.astype(np.float32)
    return single if np.array_equal(single, scores) else scores


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    """Concatenate the parts and empty their list, so that a huge table is not held twice."""
    whole = np.concatenate(parts)
    parts.clear()
    return whole
