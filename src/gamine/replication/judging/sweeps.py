"""Judge parts on graphs of varying size or share of harm, to show how findings depend on those."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gamine.replication.judging.criterion import Check
from gamine.replication.judging.findings import judge
from gamine.replication.judging.scopes import JudgedGraph
from gamine.replication.measures.saved import load_table


def sweep(
    checks: list[Check], graphs: list[JudgedGraph], sizes: Path, swept: list[str]
) -> Iterator[pd.DataFrame]:
    """Yield the findings, with each graph's number of nodes and share of harmful nodes.

    `sizes` is the measure that holds those. `swept` names the datasets of the sweep itself; the
    other graphs are there for comparison.
    """
    counts = load_table(sizes).query("cost == 'B1'").groupby("dataset").first()
    stored = pd.Series({(g.dataset, g.variant, g.seed): g.stored for g in graphs})
    for findings in judge(checks):
        names = stored[pd.MultiIndex.from_frame(findings[["dataset", "variant", "seed"]])]
        node_counts = counts.loc[list(names)].reset_index(drop=True)
        yield findings.assign(
            nodes=node_counts.nodes,
            harm_share=node_counts.harmful / node_counts.nodes,
            swept=findings.dataset.isin(swept),
        )
