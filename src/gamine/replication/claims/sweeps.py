"""Findings beside the size and the share of harm of the graphs that they are about."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gamine.replication.claims.findings import judge
from gamine.replication.claims.scopes import JudgedGraph
from gamine.replication.experiments.saved import load_table

# The parts that the crawl's small share of harm, and the small news topics, may explain.
BY_HARM = ["1a", "3b", "10a", "12a", "12b", "13a"]
BY_SIZE = ["8a", "8c"]


def sweep(
    parts: list[str], graphs: list[JudgedGraph], tables: dict[str, Path], swept: list[str]
) -> Iterator[pd.DataFrame]:
    """`swept` names the datasets of the sweep proper; the other graphs are for comparison."""
    safety = load_table(tables["safety"]).query("cost == 'B1'").groupby("dataset").first()
    stored = pd.Series({(g.dataset, g.variant, g.seed): g.stored for g in graphs})
    for findings in judge(parts, graphs, tables):
        names = stored[pd.MultiIndex.from_frame(findings[["dataset", "variant", "seed"]])]
        about = safety.loc[list(names)].reset_index(drop=True)
        yield findings.assign(
            nodes=about.nodes,
            harm_share=about.harmful / about.nodes,
            swept=findings.dataset.isin(swept),
        )
