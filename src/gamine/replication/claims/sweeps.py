"""Judge parts on graphs of varying size or share of harm, to show how findings depend on those."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gamine.replication.claims.findings import judge
from gamine.replication.claims.scopes import JudgedGraph
from gamine.replication.experiments.saved import load_table

# These parts may come out as they do only because the crawl has little harm (`BY_HARM`), or because
# the news topics are small (`BY_SIZE`).
BY_HARM = ["1a", "3b", "10a", "12a", "12b", "13a"]
BY_SIZE = ["8a", "8c"]


def sweep(
    parts: list[str], graphs: list[JudgedGraph], tables: dict[str, Path], swept: list[str]
) -> Iterator[pd.DataFrame]:
    """Yield the findings, with each graph's number of nodes and share of harmful nodes.

    `swept` names the datasets of the sweep itself. The other graphs are there for comparison.
    """
    safety = load_table(tables["safety"]).query("cost == 'B1'").groupby("dataset").first()
    stored = pd.Series({(g.dataset, g.variant, g.seed): g.stored for g in graphs})
    for findings in judge(parts, graphs, tables):
        names = stored[pd.MultiIndex.from_frame(findings[["dataset", "variant", "seed"]])]
        node_counts = safety.loc[list(names)].reset_index(drop=True)
        yield findings.assign(
            nodes=node_counts.nodes,
            harm_share=node_counts.harmful / node_counts.nodes,
            swept=findings.dataset.isin(swept),
        )
