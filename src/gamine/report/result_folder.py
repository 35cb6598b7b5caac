"""Read back a folder of results. A folder from an older release lacks some of the content."""

from collections.abc import Collection, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.analysis.output_files import FORMATS, SUMMARY
from gamine.arrays import Floats
from gamine.errors import InputError
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.records import read_record
from gamine.io.table import Table

CAPTIONS = ("name", "group")
_BEFORE_AND_AFTER = [
    f"{name}_{when}" for name in ("exposure", "visits", "quality") for when in ("before", "after")
]
_SCORES = ("old_relevance", "new_relevance")
_MAY_BE_EMPTY = (
    "quality_before",
    "quality_after",
    "gain",
    "exposure",
    "kept",
    "left",
    "left_here",
    "left_there",
    *_SCORES,
)


class ResultFolder:
    """The files that `rewire`, `evaluate` or `demote` wrote. Tables are read when needed."""

    def __init__(self, folder: Path) -> None:
        if not (folder / SUMMARY).is_file():
            raise InputError(
                f"{folder}: no {SUMMARY}; pass the --out of rewire, evaluate or demote"
            )
        self._folder, self.summary = folder, read_record(folder / SUMMARY)

    @cached_property
    def rewirings(self) -> pd.DataFrame:
        ends = ("source", "old_target", "new_target")
        table = self._read("rewirings", ends, ("step", "gain", "exposure"), _SCORES)
        if len(table) != self.summary["rewirings"]:
            raise InputError(f"{self._path('rewirings')} and {SUMMARY} are of different runs")
        return table

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """The table of nodes, indexed by id. `name` and `group` are empty if the run had none."""
        table = self._read("nodes", ("node",), ("cost", *_BEFORE_AND_AFTER), (*CAPTIONS, "penalty"))
        table = table.assign(**{name: "" for name in CAPTIONS if name not in table})
        table = table.set_index("node", drop=False)
        return table.assign(change=table.visits_after - table.visits_before)

    @property
    def totals(self) -> Floats:
        """Total exposure at the start and after each step."""
        return np.append(self.summary["initial_exposure"], self.rewirings.exposure)

    def further(
        self, name: str, texts: Sequence[str], numbers: Sequence[str]
    ) -> pd.DataFrame | None:
        """An optional table, or None if this run did not write it. An earlier run may have."""
        return self._read(name, texts, numbers) if name in self.summary.get("tables", ()) else None

    @cached_property
    def edges(self) -> pd.DataFrame | None:
        """The edges after the plan, each list in its order; None if the folder has lost them."""
        if not (path := self._path("edges")).exists():
            return None
        given = self.summary.get("reading", {}).get("columns", {})
        names = ["source", "target", "rank"] if "rank" in given else ["source", "target"]
        headings = {name: [given[name]] for name in names if isinstance(given.get(name), str)}
        table = read_table(path, Columns(names, headings=headings))
        table = table.take(~table.empty_cells("target"))
        if "rank" in table:
            table = table.take(np.argsort(table.numbers("rank", -np.inf), kind="stable"))
        return table.frame[["source", "target"]]

    def lists_of(self, sources: Collection[str]) -> dict[str, list[str]]:
        """The lists after the plan, of those of these nodes that have one."""
        if self.edges is None:
            return {}
        rows = self.edges[self.edges.source.isin(sources)]
        return {str(source): targets.tolist() for source, targets in rows.groupby("source").target}

    def _path(self, name: str) -> Path:
        # An unknown format raises KeyError, which `write_report` reports as damaged results.
        extension = dict(zip(FORMATS, FORMATS, strict=True))[self.summary["format"]]
        return self._folder / f"{name}.{extension}"

    def _read(
        self, name: str, texts: Sequence[str], numbers: Sequence[str], optional: Sequence[str] = ()
    ) -> pd.DataFrame:
        table = read_table(self._path(name), Columns((*texts, *numbers), optional))
        captions = {name: table.frame[name].to_numpy(object) for name in CAPTIONS if name in table}
        further = [name for name in optional if name in table and name not in CAPTIONS]
        return _frame(table, texts, [*numbers, *further]).assign(**captions)


def _frame(table: Table, texts: Sequence[str], numbers: Sequence[str]) -> pd.DataFrame:
    frame = pd.DataFrame({name: table.ids(name).to_numpy(object) for name in texts})
    for name in numbers:
        frame[name] = table.numbers(name, -np.inf, allow_empty=name in _MAY_BE_EMPTY)
    return frame
