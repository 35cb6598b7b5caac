"""Say what was read of each dataset, and what follows from that for its figures and verdicts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pandas as pd

from gamine.replication.degrees import WHOLE
from gamine.replication.studies.in_order import PARTS
from gamine.wording import counted, listed

NOTABLE_QUALITY = 0.99  # the strictest q of the paper


def about_dataset(facts: pd.DataFrame) -> Iterator[str]:
    """Yield sentences on one dataset, from its rows of the measure `facts`."""
    first: Any = facts.iloc[0]
    yield first.read
    yield _about_edges(facts, first.given_edges)
    if first.weighted:
        yield (
            "The edges' weights decide the clicks, in place of the paper's two shapes. The results "
            "hold for these very weights; `gamine rewire` tests whether counts are too few."
        )
    if first.own_starts:
        yield "Walks begin where its `start` says, and not once at each node."
    if first.sinks:
        yield (
            f"Walks end at its {counted(first.sinks, 'node')} without a list, so a plan can gain "
            "by linking to them. The paper drops such nodes, as `drop_sinks: true` does."
        )
    if first.scored_by:
        yield (
            f"Relevance comes from {first.scored_by}. The lists were not made from those scores, "
            "so q is a share of each list's own quality (`relative_to: current`)."
        )


def cautions_about(facts: pd.DataFrame) -> Iterator[str]:
    """Yield sentences on what keeps one dataset from testing a claim."""
    name, parts = facts.dataset.iloc[0], defaultdict(list)
    if (median := facts.median_quality.min()) < NOTABLE_QUALITY:
        yield (
            f"Half of the lists of {name} start at a quality of {median:.2f} or less. A q above "
            "that has no say in them, since such a list changes only where its quality does not "
            "fall. With `relative_to: current`, q is a share of each list's own quality."
        )
    for part in PARTS:
        if part.is_about_graphs and not part.is_repeat and (need := part.premises.unmet(facts)):
            parts[need].append(part.name)
    for need, names in parts.items():
        yield f"On {name}, we do not judge {listed(names)}. That needs {need}."


def _about_edges(facts: pd.DataFrame, given: int) -> str:
    kept = [
        f"{'whole lists keep' if d == WHOLE else f'd = {d} keeps'} {edges:,}"
        for d, edges in zip(facts.d, facts.edges, strict=True)
    ]
    if facts.d.tolist() == [WHOLE]:
        return "Its lists are used whole."
    if given:
        return f"Of its {counted(given, 'edge')}, {listed(kept)}."
    return f"Each node lists its d best candidates: {listed(kept)} edges."
