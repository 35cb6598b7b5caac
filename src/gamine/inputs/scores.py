"""Check the tables of start weights and of relevance."""

from array import array
from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gamine.arrays import Floats, Mask, Nodes
from gamine.errors import InputError, note
from gamine.inputs import kinds, score_doubts
from gamine.inputs.cell_lists import one_target_per_row, with_joined_lists
from gamine.inputs.edges import EdgeList
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import DROPPED, NodeSet
from gamine.io.table import Table, row_name
from gamine.kernels.ranking import first_repeat
from gamine.model.graph import pair_keys
from gamine.model.relevance import Relevance
from gamine.options.reading import ReadOptions


def check_start(table: Table, nodes: NodeSet) -> Floats:
    """How many walks begin at each node, scaled to sum to the number of nodes."""
    table.unique_ids("node")
    weights, numbers = table.numbers("weight"), nodes.numbers_of(table, "node")
    if lost := np.count_nonzero(weights[numbers == DROPPED]):
        note(table.origin, f"no walk starts at {lost} of its nodes, which are not in the graph")
    weights, numbers = weights[numbers != DROPPED], numbers[numbers != DROPPED]
    if not weights.any():
        raise InputError(f"{table.origin}: no weight is above 0, so no walk would start")
    start = np.bincount(numbers, weights / weights.max(), minlength=len(nodes.ids))
    return start * (len(start) / start.sum())


def starting_nodes(start: Table | None, nodes: NodeSet) -> Mask:
    """Mark the nodes to which a table of starts gives a weight above 0."""
    return nodes.named_in(start and start.take(start.numbers("weight") > 0), "node")


def check_relevance(
    chunks: Iterable[Table], nodes: NodeSet, edges: EdgeList, read_options: ReadOptions
) -> Relevance:
    """Check the scores against a graph, and rank each source's candidates."""
    pairs = ScoredPairs()
    has_self_loop = np.isin(
        np.arange(len(nodes.ids)), edges.targets[edges.sources == edges.targets]
    )
    for chunk in chunks:
        chunk = without_marked_ids(
            one_score_per_row(chunk, nodes, read_options), read_options.missing
        )
        chunk, scores = pairs.without_masked(chunk)
        source, target = nodes.numbers_of(chunk, "source"), nodes.numbers_of(chunk, "target")
        # Without a self-loop, a node's score for itself would only inflate its list's ideal DCG.
        usable = (
            (source != DROPPED)
            & (target != DROPPED)
            & ((source != target) | has_self_loop[source.clip(0)])
        )
        pairs.add(chunk, source, target, scores, usable)
    relevance = pairs.take_ranked(nodes)
    if pairs.masked:
        note(pairs.origin, f"left out {pairs.masked:,} score(s) of -inf")
    lists, signs = (relevance, edges.offsets, edges.targets), pairs.signs
    if score_doubts.lists_start_from("worst", *lists):
        signs.append(f"the lists of {edges.table.origin} hold the lowest-scored candidates")
    elif score_doubts.RISING_ROWS in signs and score_doubts.lists_start_from("best", *lists):
        signs.remove(score_doubts.RISING_ROWS)  # The scores are sound, and were merely sorted so.
    score_doubts.doubt_scores(pairs.origin, relevance, signs)
    # Edges without a cycle are sound, and so are scores that cover just those edges.
    same_count = len(edges.targets) == len(relevance.scores)
    if not (same_count and relevance.has_scores(edges.offsets, edges.targets).all()):
        score_doubts.doubt_one_way(pairs.origin, relevance)
    return relevance


def one_score_per_row(chunk: Table, nodes: NodeSet, read_options: ReadOptions) -> Table:
    """Give each scored pair a row. Scores have their own column, or are paired with targets."""
    rows = one_target_per_row(_with_joined_scores(chunk, nodes), nodes.ids)
    if "relevance" not in rows and len(rows):
        raise kinds.RELEVANCE.columns(read_options).mismatch(
            [*chunk.headings.values()], chunk.origin
        )
    return rows if len(rows) else rows.assign({"relevance": np.empty(0)})


def _with_joined_scores(chunk: Table, nodes: NodeSet) -> Table:
    """Split cells such as b|c and 0.9|0.5 into lists, if any scores are so joined."""
    if "relevance" not in chunk or chunk.frame["relevance"].dtype.kind in "iuf":
        return chunk
    if not _any_match(chunk.frame["relevance"], r"^\s*[\d.eE+-]+(\s*[|;, ]\s*[\d.eE+-]+)+\s*$"):
        return chunk
    if not _any_match(chunk.frame["target"], "[|;, ]"):
        return chunk  # The scores merely have a decimal comma.
    unknown, known = ~chunk.frame["target"].isin(nodes.ids), [*nodes.ids, *chunk.frame["source"]]
    return with_joined_lists(chunk, "target", ["relevance"], unknown.to_numpy(), known) or chunk


def _any_match(cells: pd.Series, pattern: str) -> bool:
    """Search with Arrow. pandas would take Python's slow engine for some patterns."""
    texts = pa.array(cells.astype("string[pyarrow]"))
    return bool(pc.any(pc.match_substring_regex(texts, pattern)).as_py())


class ScoredPairs:
    """Gathers the rows of a table of relevance, chunk by chunk, as node numbers."""

    def __init__(self) -> None:
        self.origin = ""
        self.masked = 0  # rows with the score -inf
        self.signs: list[str] = []  # that lower scores may be better
        self._clear_rows()

    def _clear_rows(self) -> None:
        # These grow in place. Joining a list of chunks would hold a huge table twice.
        self._sources, self._targets, self._scores = array("i"), array("i"), array("f")
        self._rows: list[pd.Index] = []

    def __len__(self) -> int:
        return sum(map(len, self._rows))

    def without_masked(self, chunk: Table) -> tuple[Table, Floats]:
        """Drop the rows that score -inf, and return the rest with their scores.

        -inf marks a pair that is not a candidate. Any other negative score is an error.
        """
        scores = chunk.numbers("relevance", -np.inf, allow_minus_infinity=True)
        if (masked := scores == -np.inf).any():
            chunk, scores = chunk.take(~masked), scores[~masked]
            self.masked += int(masked.sum())
        if (negative := scores < 0).any():
            chunk.reject(negative, "relevance", f"is below 0{score_doubts.about_negative(scores)}")
        return chunk, scores

    def add(self, chunk: Table, sources: Nodes, targets: Nodes, scores: Floats, kept: Mask) -> None:
        """Store the rows that `kept` marks. The first rows are checked for reversed scores."""
        sources, targets, scores = sources[kept], targets[kept], scores[kept]
        if not len(self):
            self.origin = chunk.origin
            self.signs = score_doubts.signs_in_rows(chunk, sources, scores)
        # Single precision halves the scores' memory, and is kept while it changes none of them.
        if self._scores.typecode == "f" and not _fit_single_precision(scores):
            self._scores = array("d", self._scores)
        _extend(self._sources, sources)
        _extend(self._targets, targets)
        _extend(self._scores, scores)
        self._rows.append(chunk.frame.index if kept.all() else chunk.frame.index[kept])

    def take_ranked(self, nodes: NodeSet, *, add_repeats: bool = False) -> Relevance:
        """Remove the stored rows, and return them as each source's candidates, best first.

        A pair that is listed twice is an error, unless `add_repeats` asks for the sum of its
        scores.
        """
        sources, targets, scores = map(np.asarray, (self._sources, self._targets, self._scores))
        rows = self._rows
        self._clear_rows()
        if add_repeats:
            groups = pd.factorize(pair_keys(sources, targets))[0]
            firsts = ~pd.Index(groups).duplicated()
            sources, targets, scores = sources[firsts], targets[firsts], np.bincount(groups, scores)
            if np.isinf(scores).any():
                raise InputError(f"{self.origin}: the sum of a pair's scores is not finite")
        relevance = Relevance.from_pairs(len(nodes.ids), sources, targets, scores)
        source, target = first_repeat(relevance.offsets, relevance.candidates)
        if source >= 0:
            repeats = np.flatnonzero((sources == source) & (targets == target))
            first, again = map(row_name, rows[0].append(rows[1:])[repeats[:2]])
            pair = f"the pair {nodes.ids[source]!r} -> {nodes.ids[target]!r}"
            raise InputError(f"{self.origin}, row {again}: {pair} is already in row {first}")
        return relevance


def _fit_single_precision(scores: Floats) -> bool:
    with np.errstate(over="ignore"):
        return np.array_equal(scores.astype(np.float32), scores)


def _extend(stored: array, values: np.ndarray) -> None:
    stored.frombytes(values.astype(stored.typecode).tobytes())
