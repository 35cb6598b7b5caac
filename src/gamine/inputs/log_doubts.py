"""Warn of signs that a log's walks are not people's sessions. No check changes the data."""

import re

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Nodes
from gamine.errors import option, warn
from gamine.inputs.missing import advice
from gamine.io.table import Table
from gamine.model.graph import Graph

USUAL_PAUSE = 1800  # seconds; web analytics end a session after half an hour
MANY_PAUSES = 0.01  # of the steps
# A walk stands out if it has this many times the views of a walk at the 90th percentile, and
# also this share of all views.
OUTSIZED, LEAST_SHARE = 10, 0.01
# Walks seem sorted if the share SORTED of their steps goes one way in the order of the ids, and at
# most the share MOST_OF_LINKS of the links does. The test needs FEWEST_STEPS, and uses SAMPLED.
SORTED, MOST_OF_LINKS, FEWEST_STEPS, SAMPLED = 0.95, 0.8, 15, 5000


def warn_of_long_pauses(origin: str, pauses: Floats, about_unit: str) -> None:
    """Warn if many pauses are so long that a walk's id may name a visitor, not a session.

    `pauses` are the seconds between consecutive views within a walk.
    """
    if (count := int(np.sum(pauses > USUAL_PAUSE))) > MANY_PAUSES * len(pauses):
        warn(
            f"{origin}: {count:,} of {len(pauses):,} pauses within a walk are over half an hour"
            f"{about_unit}. If a walk's id names a visitor, not a session, then alpha comes out "
            f"too low; {option('max_pause', USUAL_PAUSE)} ends a walk at such a pause"
        )


def warn_of_shared_ids(table: Table, walks: Indices) -> None:
    """Warn if one of the three longest walks is outsized, or has an id such as NA.

    A tracker that has no id for a visitor may write the same text for all such visitors.
    """
    sizes = np.bincount(walks)
    long_walk_size = np.quantile(sizes, 0.9, method="lower")
    for walk in np.argsort(-sizes, kind="stable")[:3].tolist():
        name = table.cell("walk", int(np.argmax(walks == walk)))
        stands_out = sizes[walk] >= max(OUTSIZED * long_walk_size, LEAST_SHARE * len(walks))
        if stands_out or advice(name):
            warn(
                f"{table.origin}: the walk {name!r} has {sizes[walk]:,} views, and the median walk "
                f"has {np.median(sizes):g}. If it is a robot, or stands for many people without an "
                f"id, leave it out with {option('missing', [str(name)])}"
            )


def warn_of_sorted_walks(
    origin: str, walks: Indices, nodes: Nodes, graph: Graph, ids: pd.Index
) -> None:
    """Warn if the views within walks seem to be sorted by id, and not by time.

    An export that keeps only the set of a user's items often lists them by id.
    """
    steps = np.flatnonzero((np.diff(walks) == 0) & (np.diff(nodes) != 0))
    steps = steps[(nodes[steps] >= 0) & (nodes[steps + 1] >= 0)]
    if len(steps) < FEWEST_STEPS:
        return
    for key in (str, _with_padded_numbers):
        of_steps, of_links = (
            np.mean([key(ids[a]) < key(ids[b]) for a, b in _sample(*ends)])
            for ends in ((nodes[steps], nodes[steps + 1]), (graph.sources, graph.targets))
        )
        for way, share, expected in (
            ("a later", of_steps, of_links),
            ("an earlier", 1 - of_steps, 1 - of_links),
        ):
            if share >= SORTED and expected <= MOST_OF_LINKS:
                warn(
                    f"{origin}: the walks seem to be sorted by id, since {share:.0%} of their "
                    f"steps go to {way} id, against {expected:.0%} of the links. That order would "
                    "be learnt as clicks; give the views in the order in which they happened"
                )
                return


def _sample(sources: Nodes, targets: Nodes) -> list[list[int]]:
    """Return up to `SAMPLED` of the pairs (source, target), drawn with a fixed seed."""
    chosen = np.random.default_rng(0).choice(
        len(sources), min(len(sources), SAMPLED), replace=False
    )
    return np.column_stack([sources[chosen], targets[chosen]]).tolist()


def _with_padded_numbers(name: object) -> str:
    """A key by which item9 comes before item10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(name))
