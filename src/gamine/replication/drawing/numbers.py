"""Reduce a measure to the numbers that a figure draws, and that its CSV file holds."""

import numpy as np
import pandas as pd

from gamine.replication.cells.cell import BOUND, Cell
from gamine.replication.measures.saved import QUANTILES

ENDS = ("source", "old_target", "new_target")
CLASSES = np.array(["harmless", "harmful"])


def with_quantile(distributions: pd.DataFrame) -> pd.DataFrame:
    """Say for each row of stored distributions which quantile it is."""
    return distributions.assign(quantile=np.resize(QUANTILES.round(3), len(distributions)))


def quartiles(distributions: pd.DataFrame) -> pd.DataFrame:
    """Keep the five values of each distribution that a box plot shows."""
    return with_quantile(distributions).query("quantile in (0, 0.25, 0.5, 0.75, 1)")


def final_steps(curves: pd.DataFrame) -> pd.DataFrame:
    """Keep the last row of each run, after which the step does not rise."""
    return curves[curves.step.diff(-1).fillna(0) >= 0]


def around_the_usual(curves: pd.DataFrame) -> pd.DataFrame:
    """Keep the grid's runs that differ from the usual setting in one parameter, or in that and q.

    `varied` names the parameter, if it is not q. Where a dataset lacks a usual value, its first
    stands in. The preset's budget is not known here, so the largest counts as usual.
    """
    runs = final_steps(curves)
    runs = runs[runs.algorithm != BOUND] if (runs.algorithm != BOUND).any() else runs
    usual = vars(Cell("", quality=0.95, budget=runs.budget.max()))

    def is_unusual(values: pd.Series, wanted: object) -> pd.Series:
        return values != (wanted if (values == wanted).any() else values.iloc[0])

    differs = pd.DataFrame()
    for axis in ("alpha", "shape", "d", "cost", "budget", "quality"):
        differs[axis] = (
            runs.groupby("dataset")[axis].transform(is_unusual, usual[axis]).astype(bool)
        )
    has_usual_quality = ~differs.pop("quality")
    varied = differs.idxmax(axis=1).where(differs.any(axis=1), "")
    kept = (differs.sum(axis=1) <= 1) & (has_usual_quality | ~varied.isin(["cost", "budget"]))
    return runs.assign(varied=varied, has_usual_quality=has_usual_quality)[kept]


def least_times(timing: pd.DataFrame) -> pd.DataFrame:
    """Keep the least of each run's repeated timings, which other programs disturbed least."""
    runs = timing.drop(columns="repeat").groupby(
        ["dataset", "algorithm", "d", "quality"], sort=False
    )
    return runs.min().reset_index()


def in_degree_shares(degrees: pd.DataFrame) -> pd.DataFrame:
    totals = degrees.groupby(["dataset", "d"])["count"].transform("sum")
    return degrees.assign(share=degrees["count"] / totals)


def in_degree_tails(degrees: pd.DataFrame) -> pd.DataFrame:
    """Give each in-degree above 0 the share of such nodes that have at least as many edges."""
    listed = in_degree_shares(degrees[degrees.in_degree > 0])
    tails = listed[::-1].groupby(["dataset", "d"]).share.cumsum()
    return listed.assign(share_of_edges=listed.in_degree / listed.edges, at_least=tails)


def safe_counts(graphs: pd.DataFrame) -> pd.DataFrame:
    """Keep one row for each graph and cost. Neither α nor the shape makes a node safe."""
    counted = graphs.dropna(subset="safe")
    needed = counted.get("needed", counted.d)  # Format 1 may lack the column.
    columns = ["dataset", "kind", "simulated", "d", "cost", "nodes", "safe"]
    return counted[columns].assign(needed=needed)


def counted_rewirings(rewirings: pd.DataFrame) -> pd.DataFrame:
    """Count each run's rewirings by the categories and costs of their three nodes."""
    counts = rewirings.groupby(list(rewirings), sort=False, dropna=False).source_cost.count()
    return counts.reset_index(name="rewirings")


def class_shares(rewirings: pd.DataFrame) -> pd.DataFrame:
    """Return each run's shares of rewirings, by which of their three nodes are harmful.

    A run without rewirings keeps one row, with the share 0.
    """
    run = [name for name in rewirings if not str(name).startswith(ENDS)]
    classes = {end: CLASSES[(rewirings[f"{end}_cost"] > 0).astype(int)] for end in ENDS}
    table = rewirings.assign(**classes).groupby([*run, *ENDS], sort=False).source_cost.count()
    totals = table.groupby(run, sort=False).transform("sum").clip(lower=1)
    return (table / totals).reset_index(name="share")
