"""An experiment's methods against its datasets: a block of rows for each setting."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gamine.replication.cells.cell import BOUND
from gamine.replication.drawing.names import (
    describe,
    describe_setting,
    method_name,
    setting_columns,
)

LEFT_LEGEND = (
    "Lower is better, and the best is bold. No plan of this budget can go below the bound."
)
TIME_LEGEND = "Each run is timed once, and the quickest is bold."
STATISTICS: Any = ["mean", "std", "count"]
SEEDS_LEGEND = "A random method has the mean ± the sample standard deviation over {} seeds."


class Entry(NamedTuple):
    text: str
    best: bool = False


class Block(NamedTuple):
    """The methods in one setting. A row is a method's name, and an entry for each dataset."""

    setting: str
    rows: list[tuple[str, list[Entry]]]
    bound: list[Entry] | None


@dataclass(frozen=True, eq=False)
class Standings:
    runs: pd.DataFrame
    value: str  # the column that is compared; the least value is the best
    explanation: str

    @property
    def datasets(self) -> list[str]:
        return list(self.runs.dataset.unique())

    @property
    def remarks(self) -> list[str]:
        """Say for each dataset whether it is simulated, and its settings that others lack."""
        own = [name for name in ("cost", "d") if name not in setting_columns(self.runs)]
        return [
            ", ".join(["simulated"] * bool(run["simulated"]) + [describe(n, run[n]) for n in own])
            for run in self.runs.drop_duplicates("dataset").to_dict("records")
        ]

    @property
    def legend(self) -> str:
        seeds = max(statistics["count"].max(axis=None) for _, statistics in self._by_setting())
        return " ".join([self.explanation, *[SEEDS_LEGEND.format(int(seeds))] * bool(seeds > 1)])

    def blocks(self) -> Iterator[Block]:
        """Yield each setting's entries as text. Methods tie if their printed means are equal."""
        for setting, statistics in self._by_setting():
            means = statistics["mean"].map(lambda mean: float(_rounded(mean)))
            least = means.drop(index=BOUND, errors="ignore").min()
            rows = {
                method: [
                    Entry(
                        _with_deviation(row["mean", dataset], row["std", dataset]),
                        method != BOUND and means.loc[method, dataset] == least[dataset],
                    )
                    for dataset in self.datasets
                ]
                for method, row in statistics.iterrows()
            }
            bound = rows.pop(BOUND, None)
            named = [(method_name(str(method)), entries) for method, entries in rows.items()]
            yield Block(describe_setting(setting), named, bound)

    def numbers(self) -> pd.DataFrame:
        """Return the unrounded table. Each dataset has a column of means, and one of deviations."""
        rows, names = [], [*setting_columns(self.runs), "algorithm"]
        for setting, statistics in self._by_setting():
            columns = [(kind, dataset) for dataset in self.datasets for kind in ("mean", "std")]
            rows += [
                [*setting.values(), name, *row[columns]] for name, row in statistics.iterrows()
            ]
        names += [f"{dataset}{ending}" for dataset in self.datasets for ending in ("", "_sd")]
        return pd.DataFrame(rows, columns=names)

    def _by_setting(self) -> Iterator[tuple[dict[str, Any], Any]]:
        """Yield each setting, with a table of methods against statistics and datasets."""
        columns = setting_columns(self.runs)
        methods = sorted(self.runs.algorithm.unique(), key=BOUND.__eq__)
        wanted = pd.MultiIndex.from_product([STATISTICS, self.datasets])
        for values, runs in self.runs.groupby(columns, sort=False):
            table = runs.pivot_table(self.value, "algorithm", "dataset", STATISTICS, dropna=False)
            table = table.reindex(index=methods, columns=wanted)
            yield dict(zip(columns, values, strict=True)), table


def _with_deviation(mean: float, deviation: float) -> str:
    """Return "mean ± deviation", or just the mean if the method is not random, or else a dash."""
    return " ± ".join(_rounded(each) for each in (mean, deviation) if not np.isnan(each)) or "–"


def _rounded(value: float) -> str:
    return f"{value:.3f}"


def exposure_left(runs: pd.DataFrame) -> Standings:
    return Standings(runs, "left", LEFT_LEGEND)


def seconds_taken(*times: pd.DataFrame) -> Standings:
    return Standings(pd.concat(times), "seconds", TIME_LEGEND)
