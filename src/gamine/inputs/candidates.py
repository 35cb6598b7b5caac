"""Check a table of relevance that stands for a whole recommender, without a table of edges."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Mask, Nodes
from gamine.errors import InputError, examples, note
from gamine.inputs.costs import check_costs
from gamine.inputs.ends import (
    about_unlabelled,
    require_known_ends,
    with_a_source,
    without_missing_ids,
)
from gamine.inputs.missing import advice, marked, without_marked_ids
from gamine.inputs.new_nodes import check_new_ids, doubt_lost_labels
from gamine.inputs.nodes import UNKNOWN, NodeSet, as_index
from gamine.inputs.rows import ENDS
from gamine.inputs.score_doubts import doubt_one_way, doubt_scores
from gamine.inputs.scores import ScoredPairs, check_start, one_score_per_row, starting_nodes
from gamine.inputs.spellings import doubt_spellings, similar_pairs
from gamine.inputs.users import doubt_users
from gamine.io.table import Table
from gamine.model.relevance import Relevance
from gamine.options.reading import ReadOptions

LARGEST_PENALTY = 1e100  # Sums of larger ones could overflow.


@dataclass(frozen=True, eq=False)
class Candidates:
    """A user's checked input for demotion. `nodes` leads from node numbers back to their ids."""

    nodes: NodeSet
    relevance: Relevance
    start: Floats | None
    penalties: Floats | None  # the user's own, with NaN for an item that has none
    unlabelled: Mask
    skipped: int  # rows with a missing id
    merged: int  # rows that repeated a pair
    own_scores: int  # rows in which an item scores itself
    masked: int  # rows with the score -inf


def check_candidates(
    chunks: Iterable[Table],
    costs: Table,
    start: Table | None,
    penalties: Table | None,
    read_options: ReadOptions,
) -> Candidates:
    """Check the tables of `demote`, and rank each source's candidates.

    As with edges, the read options may add nodes that have no cost, and may drop sinks.
    """
    labelled = check_costs(costs, read_options)
    numbering = _Numbering(labelled, read_options)
    pairs, skipped, own_scores = ScoredPairs(), 0, 0
    in_rows = np.zeros(len(labelled.ids), bool)  # marks labelled nodes that may have no pair
    for chunk in chunks:
        chunk = one_score_per_row(chunk, labelled, read_options)
        chunk, incomplete = without_missing_ids(chunk, read_options)
        chunk, scores = pairs.without_masked(chunk)
        sources, targets = numbering.ends_of(chunk)
        pairs.add(chunk, sources, targets, scores, not_self := sources != targets)
        in_rows |= labelled.named_in(with_a_source(incomplete, read_options), "source")
        in_rows |= labelled.named_in(chunk.take(~not_self), "source")
        in_rows |= labelled.declared_in(chunk)
        skipped, own_scores = skipped + len(incomplete), own_scores + int(np.sum(~not_self))
    if not (row_count := len(pairs)):
        raise InputError(f"{pairs.origin}: there are no scores for one item in another's list")
    nodes = numbering.nodes()
    relevance = pairs.take_ranked(nodes, add_repeats=read_options.repeats == "sum")
    merged = row_count - len(relevance.scores)
    has_list, used = np.diff(relevance.offsets) > 0, relevance.scored_nodes()
    used[: len(in_rows)] |= in_rows
    doubt_lost_labels(pairs.origin, nodes, used, has_list)
    doubt_scores(pairs.origin, relevance, pairs.signs)
    doubt_one_way(pairs.origin, relevance)
    with_list = np.flatnonzero(has_list)
    doubt_users(chunk, with_list, relevance.candidates, drop_sinks=read_options.drop_sinks)
    start = None if start is None else without_marked_ids(start, read_options.missing)
    if read_options.drop_sinks:
        sources = np.repeat(np.arange(len(used), dtype=np.int32), np.diff(relevance.offsets))
        nodes, numbers = nodes.without_sinks(sources, relevance.candidates, pairs.origin)
        relevance = relevance.renumbered(numbers, len(nodes.ids))
    elif not (used := used | starting_nodes(start, nodes)).all():
        nodes, numbers = nodes.in_use(used)
        relevance = relevance.renumbered(numbers, len(nodes.ids))
    if (unlabelled := np.isnan(nodes.costs)).any():
        if read_options.unlabelled is None:
            numbering.refuse(nodes.ids[unlabelled])
        nodes = replace(nodes, costs=np.nan_to_num(nodes.costs, nan=read_options.unlabelled or 0))
    return Candidates(
        nodes,
        relevance,
        None if start is None else check_start(start, nodes),
        None if penalties is None else _check_penalties(penalties, nodes, read_options),
        *(unlabelled, skipped, merged, own_scores, pairs.masked),
    )


class _Numbering:
    """Gives node numbers chunk by chunk. An id without a cost gets the next free one."""

    def __init__(self, labelled: NodeSet, read_options: ReadOptions) -> None:
        self._labelled = labelled
        self._may_add = read_options.unlabelled is not None or read_options.drop_sinks
        self._new: dict[object, int] = {}
        self._first_rows: list[Table] = []  # in which each new id appears
        self._has_labelled = False

    def ends_of(self, chunk: Table) -> tuple[Nodes, Nodes]:
        """Return the node numbers of a chunk's sources and targets, and note any new ids."""
        labelled = self._labelled
        if not self._may_add:
            return require_known_ends(chunk, labelled)
        ends = np.column_stack([labelled.find(chunk, end) for end in ENDS])
        unknown = ends == UNKNOWN
        self._has_labelled |= not unknown.all()
        if len(rows := np.flatnonzero(unknown.any(axis=1))):
            cells = chunk.frame[list(ENDS)].iloc[rows].to_numpy(object)[unknown[rows]]
            (codes, names), new = pd.factorize(cells), self._new
            first_free = len(labelled.ids) + len(new)
            numbers = np.array([new.setdefault(n, len(labelled.ids) + len(new)) for n in names])
            ends[unknown] = numbers[codes]
            firsts = np.unique(codes, return_index=True)[1][numbers >= first_free]
            self._first_rows.append(chunk.take(np.unique(unknown.nonzero()[0][firsts])))
        return ends[:, 0], ends[:, 1]

    def nodes(self) -> NodeSet:
        """Return the labelled nodes, followed by the new ids that the chunks brought."""
        if not self._new:
            return self._labelled
        new = as_index(np.fromiter(self._new, object))
        check_new_ids(new, self._rows, self._labelled, has_labelled=self._has_labelled)
        return self._labelled.adding(new)

    def refuse(self, ids: pd.Index) -> None:
        """Raise the error that names the first row with one of these ids."""
        rows = self._rows
        for end in ENDS:
            their_rows = rows.take(rows.frame[end].isin(ids).to_numpy())
            self._labelled.numbers_of(their_rows, end, about_unlabelled())

    @property
    def _rows(self) -> Table:
        frames = [table.frame for table in self._first_rows]
        return replace(self._first_rows[0], frame=pd.concat(frames))


def _check_penalties(table: Table, nodes: NodeSet, read_options: ReadOptions) -> Floats:
    """Match saved penalties to today's items, of which some may be new and some gone.

    An item without a saved penalty gets NaN.
    """
    table = without_marked_ids(table, read_options.missing)
    table.unique_ids("node")
    table = table.take(~marked(table, ["penalty"], read_options.missing))
    saved = table.numbers(
        "penalty", -LARGEST_PENALTY, LARGEST_PENALTY, allow_empty=True, remedy=advice
    )
    numbers, penalties = nodes.find(table, "node"), np.full(len(nodes.ids), np.nan)
    penalties[numbers[numbers >= 0]] = saved[numbers >= 0]
    if (lacking := np.isnan(penalties)).all():
        cause = f"no item of {nodes.origin}, such as {nodes.ids[0]!r}, has a penalty"
        raise InputError(f"{table.origin}: {cause}")
    if gone := table.frame["node"][numbers < 0].tolist():
        note(table.origin, f"skipped {len(gone):,} unknown item(s): {examples(gone)}")
    twins = similar_pairs(nodes.ids[lacking], gone)
    doubt_spellings(nodes.origin, "have no penalty", table.origin, twins)
    if lacking.any():
        note(
            table.origin,
            f"{lacking.sum():,} of {len(lacking):,} items have no penalty, such as "
            f"{nodes.ids[lacking][0]!r}; each gets what its cost predicts from the others",
        )
    return penalties
