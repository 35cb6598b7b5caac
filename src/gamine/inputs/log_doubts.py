"""Doubt a log whose walks may not be people's sessions, with their views in order."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from natsort import natsort_keygen

from gamine.arrays import Indices, Nodes
from gamine.doubts import doubt
from gamine.errors import note, option
from gamine.inputs.missing import USUAL_MARK
from gamine.inputs.nodes import NodeSet
from gamine.io.table import Table
from gamine.model.graph import Graph

MOST_TIED = 0.05  # the share of the steps that may be ties which follow no link
LEAST_LEAD = 3  # steps by which the reverse order must fit better
# A walk stands out if it has this many times the views of a walk at the 90th percentile, and
# also this share of all views.
OUTSIZED, LEAST_SHARE = 10, 0.01
# Walks seem sorted if the share SORTED of their steps goes one way in the order of the ids, and at
# most the share MOST_OF_LINKS of the links does. The test needs FEWEST_STEPS, and uses SAMPLED.
SORTED, MOST_OF_LINKS, FEWEST_STEPS, SAMPLED = 0.95, 0.8, 15, 5000


def doubt_shared_ids(table: Table, walks: Indices, nodes: NodeSet) -> None:
    """Doubt a walk that is outsized, or has an id such as NA. `walks` has each row's number.

    A tracker that has no id for a visitor may write the same text for all such visitors.
    """
    sizes = np.bincount(walks)
    long_walk_size = np.quantile(sizes, 0.9, method="lower")
    suspects = (sizes >= max(OUTSIZED * long_walk_size, LEAST_SHARE * len(walks)))[walks]
    codes, ids = pd.factorize(table.frame["walk"])
    suspects |= np.asarray(ids.astype(str).str.fullmatch(f"(?:{USUAL_MARK.pattern})"))[codes]
    for code in pd.unique(codes[suspects])[:3]:
        name = str(ids[code])
        remedy = f"leave it out with {option('missing', [name])}"
        if name in nodes.ids.astype(str):  # That option would leave out the node too.
            remedy = "remove its rows"
        doubt(
            "ids",
            f"{table.origin}: the walk {name!r} has {np.sum(codes == code):,} views, and the "
            f"median walk has {np.median(sizes):g}. If it is a robot, or stands for many people "
            f"without an id, {remedy}",
        )


def doubt_ties(table: Table, walks: Indices, nodes: Nodes, times: np.ndarray, graph: Graph) -> None:
    """Doubt the order of views that share a time, if too many such steps follow no link.

    All arguments are in the order of the views. Views from one row's list do not count as ties.
    """
    rows, steps = table.frame.index, _steps(walks, nodes)
    ties = steps[times[steps] == times[steps + 1]]
    if not len(ties := ties[rows[ties] != rows[ties + 1]]):
        return
    fact = f"{len(ties):,} view(s) have the time of the one before, and count in the rows' order"
    note(table.origin, fact)
    unlinked = ties[graph.edges_between(nodes[ties], nodes[ties + 1]) < 0]
    if len(unlinked) > MOST_TIED * len(steps):
        doubt(
            "order",
            f"{table.origin}: {fact}. In that order, {len(unlinked):,} of them follow no link, "
            f"such as row {table.row(unlinked[0] + 1)}. Give finer times",
        )


def doubt_direction(origin: str, walks: Indices, nodes: Nodes, graph: Graph) -> None:
    """Doubt walks that follow the links clearly better backwards."""
    steps = _steps(walks, nodes)
    ends = (nodes[steps], nodes[steps + 1])
    forwards, backwards = (graph.edges_between(*pair) >= 0 for pair in (ends, ends[::-1]))
    # A use of the back button undoes a step forwards, so it cannot tip this balance.
    lead = np.sum(backwards & ~forwards) - 2 * np.sum(forwards & ~backwards)
    if lead >= LEAST_LEAD or (lead > 0 and not forwards.any()):
        doubt(
            "order",
            f"{origin}: {forwards.mean():.0%} of the steps follow a link, but "
            f"{backwards.mean():.0%} would backwards. Perhaps the newest view comes first, or "
            "source and target are swapped",
        )


def doubt_sorted_walks(
    origin: str, walks: Indices, nodes: Nodes, graph: Graph, ids: pd.Index
) -> None:
    """Doubt walks whose views seem to be sorted by id, and not by time.

    An export that keeps only the set of a user's items often lists them by id.
    """
    if len(steps := _steps(walks, nodes)) < FEWEST_STEPS:
        return
    # By the second key, item9 comes before item10.
    keys: list[Callable[[Any], Any]] = [str, natsort_keygen(key=str)]
    for key in keys:
        of_steps, of_links = (
            np.mean([key(ids[a]) < key(ids[b]) for a, b in _sample(*ends)])
            for ends in ((nodes[steps], nodes[steps + 1]), (graph.sources, graph.targets))
        )
        for way, share, expected in (
            ("a later", of_steps, of_links),
            ("an earlier", 1 - of_steps, 1 - of_links),
        ):
            if share >= SORTED and expected <= MOST_OF_LINKS:
                doubt(
                    "order",
                    f"{origin}: the walks seem to be sorted by id, since {share:.0%} of their "
                    f"steps go to {way} id, against {expected:.0%} of the links. That order would "
                    "be learnt as clicks; give the views in the order in which they happened",
                )
                return


def _steps(walks: Indices, nodes: Nodes) -> Indices:
    """Return the position of each step's first view. A step joins two different known nodes."""
    steps = np.flatnonzero((np.diff(walks) == 0) & (np.diff(nodes) != 0))
    return steps[(nodes[steps] >= 0) & (nodes[steps + 1] >= 0)]


def _sample(sources: Nodes, targets: Nodes) -> list[list[int]]:
    """Return up to `SAMPLED` of the pairs (source, target), drawn with a fixed seed."""
    chosen = np.random.default_rng(0).choice(
        len(sources), min(len(sources), SAMPLED), replace=False
    )
    return np.column_stack([sources[chosen], targets[chosen]]).tolist()
