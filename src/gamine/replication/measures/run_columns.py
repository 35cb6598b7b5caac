"""The columns of an experiment's measures, and the tables that join them."""

import pandas as pd

from gamine.replication.cells.cell import BOUND

SETTING = ["d", "alpha", "shape", "cost", "quality", "budget"]
RUN = ["dataset", "algorithm", *SETTING, "seed"]  # these columns tell one run from another
RESULT = ["rewirings", "initial_exposure", "final_exposure", "left", "min_quality", "stop_reason"]


def with_seconds(runs: pd.DataFrame, *times: pd.DataFrame) -> pd.DataFrame:
    """Add the column `seconds`, if there are times. It is empty for a run that was not timed."""
    return runs.merge(pd.concat(times)[[*RUN, "seconds"]], "left", RUN) if times else runs


def run_table(runs: pd.DataFrame, *further: pd.DataFrame) -> pd.DataFrame:
    """Return the content of runs.csv, with the `further` measures of metrics and of time.

    The bound makes no plan, so it has no row.
    """
    table = runs[runs.algorithm != BOUND][[*RUN, *RESULT]]
    for values in (measure for measure in further if "metric" in measure):
        names = {moment: f"{values.metric.iloc[0]}_{moment}" for moment in ("before", "after")}
        table = table.merge(values[[*RUN, *names]].rename(columns=names), "left", RUN)
    return with_seconds(table, *(measure for measure in further if "seconds" in measure))
