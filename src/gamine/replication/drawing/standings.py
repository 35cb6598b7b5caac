"""An experiment's methods against its datasets: a block of rows for each setting."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gamine.replication.cells.cell import BOUND
from gamine.replication.drawing.names import (
    BEFORE,
    describe,
    describe_setting,
    method_name,
    setting_columns,
)
from gamine.replication.measures.run_columns import SETTING, with_seconds

LEFT_LEGEND = (
    "Lower is better, and the best is bold. No plan of this budget can go below the bound."
)
TIME_LEGEND = "Each run is timed once, and the quickest is bold."
METRIC_LEGEND = "The least value is bold."
EARLY = "†"
EARLY_LEGEND = f"{EARLY} marks a method that stopped before its budget was spent. It is never bold."
NO_METHODS = [BOUND, BEFORE]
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
    digits: int = 3
    labels: Mapping[str, str] = field(default_factory=dict)  # of a preset's methods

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
        sentences = [self.explanation, *[SEEDS_LEGEND.format(int(seeds))] * bool(seeds > 1)]
        return " ".join(sentences + [EARLY_LEGEND] * bool(self._is_early.any()))

    @property
    def _is_early(self) -> pd.Series:
        return (self.runs.stop_reason != "budget") & ~self.runs.algorithm.isin(NO_METHODS)

    def blocks(self) -> Iterator[Block]:
        """Yield each setting's entries as text. Methods tie if their printed means are equal."""
        for setting, statistics in self._by_setting():
            entries = [self._entries(setting, statistics, dataset) for dataset in self.datasets]
            rows = {str(method): [each[method] for each in entries] for method in statistics.index}
            bound = rows.pop(BOUND, None)
            named = [
                (self.labels.get(name) or method_name(name), row) for name, row in rows.items()
            ]
            yield Block(describe_setting(setting), named, bound)

    def _entries(self, setting: dict[str, Any], statistics: Any, dataset: str) -> dict[str, Entry]:
        """Return each method's entry for one dataset. One that stopped early is never the best."""
        chosen = (self.runs[[*setting, "dataset"]] == [*setting.values(), dataset]).all(axis=1)
        early = set(self.runs.algorithm[chosen & self._is_early])
        means, deviations = statistics["mean", dataset], statistics["std", dataset]
        printed = means.drop(index=NO_METHODS, errors="ignore").round(self.digits)
        # Stopping early saves time, but what such a plan leaves is still a result to beat.
        least = printed.drop(index=[*early] if self.value == "seconds" else []).min()
        return {
            method: Entry(
                self._text(mean, deviations[method]) + EARLY * (method in early),
                method not in early and printed.get(method) == least,
            )
            for method, mean in means.items()
        }

    def _text(self, mean: float, deviation: float) -> str:
        """Return "mean ± deviation", or the mean of a method that is not random, or a dash."""
        known = (each for each in (mean, deviation) if not np.isnan(each))
        return " ± ".join(f"{each:,.{self.digits}f}" for each in known) or "–"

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


def exposure_left(runs: pd.DataFrame, digits: int = 3) -> Standings:
    return Standings(runs, "left", LEFT_LEGEND, digits)


def seconds_taken(runs: pd.DataFrame, *times: pd.DataFrame, digits: int = 3) -> Standings:
    timed = with_seconds(runs, *times).dropna(subset="seconds")
    return Standings(timed, "seconds", TIME_LEGEND, digits)


def metric_after(values: pd.DataFrame, digits: int = 3) -> Standings:
    """Compare a metric after each method's plan, below a row with its value before any plan."""
    before = values.drop_duplicates(["dataset", *SETTING]).assign(algorithm=BEFORE)
    runs = pd.concat([before.assign(after=before.before), values], ignore_index=True)
    return Standings(runs[runs.algorithm != BOUND], "after", METRIC_LEGEND, digits)
