"""Read a stored run's tables for the report. A run of an older release lacks some of them."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.errors import InputError
from gamine.io.columns import Columns
from gamine.io.formulas import unescaped
from gamine.io.table import Table
from gamine.model.harm import harmful
from gamine.result_folder import SUMMARY, ResultFolder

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
    "price",
    "left",
    "left_here",
    "left_there",
    *_SCORES,
)


class StoredRun:
    """The results of a command. Tables are read when they are needed."""

    def __init__(self, folder: ResultFolder) -> None:
        self._folder, self.summary = folder, folder.read_summary()

    @cached_property
    def rewirings(self) -> pd.DataFrame:
        ends = ("source", "old_target", "new_target")
        table = self._read("rewirings", ends, ("step", "gain", "exposure"), _SCORES)
        if len(table) != self.summary["rewirings"]:
            file = self._folder.stored_file("rewirings", self.summary)
            raise InputError(f"{file} and {SUMMARY} are of different runs")
        return table

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """The table of nodes, indexed by id. `name` and `group` are empty if the run had none."""
        table = self._read(
            "nodes", ("node",), ("cost", *_BEFORE_AND_AFTER), (*CAPTIONS, "penalty", "start")
        )
        table = table.assign(**{name: "" for name in CAPTIONS if name not in table})
        table = table.set_index("node", drop=False)
        is_harmful = harmful(table.cost.to_numpy(), self.summary.get("harmful_from"))
        return table.assign(change=table.visits_after - table.visits_before, is_harmful=is_harmful)

    @property
    def totals(self) -> Floats:
        """Total exposure at the start and after each step."""
        return np.append(self.summary["initial_exposure"], self.rewirings.exposure)

    def further(
        self, name: str, texts: Sequence[str], numbers: Sequence[str]
    ) -> pd.DataFrame | None:
        """Read an optional table, or return None if the summary does not list it.

        A file of that name may still be there, left by an earlier run. `texts` and `numbers` name
        the columns to read.
        """
        return self._read(name, texts, numbers) if name in self.summary.get("tables", ()) else None

    @cached_property
    def edges(self) -> pd.DataFrame | None:
        """The edges after the plan, each list in its order; None if the folder has lost them."""
        if not self._folder.stored_file("edges", self.summary).exists():
            return None
        user_columns = self.summary.get("reading", {}).get("columns", {})
        is_ranked = self.summary.get("ranked", "rank" in user_columns)
        names = ["source", "target", "rank"] if is_ranked else ["source", "target"]
        headings = {
            name: [user_columns[name]] for name in names if isinstance(user_columns.get(name), str)
        }
        table = self._folder.read_table("edges", self.summary, Columns(names, headings=headings))
        table = table.take(~table.empty_cells("target"))
        if "rank" in table:
            table = table.take(np.argsort(table.numbers("rank", -np.inf), kind="stable"))
        return table.frame[["source", "target"]]

    def lists_of(self, sources: Collection[str]) -> dict[str, list[str]]:
        """Return each source's list after the plan. A source without a list is left out."""
        if self.edges is None:
            return {}
        rows = self.edges[self.edges.source.isin(sources)]
        return {str(source): targets.tolist() for source, targets in rows.groupby("source").target}

    def _read(
        self, name: str, texts: Sequence[str], numbers: Sequence[str], optional: Sequence[str] = ()
    ) -> pd.DataFrame:
        """Read a table's columns of ids (`texts`) and `numbers`, and any `optional` ones it has."""
        table = self._folder.read_table(name, self.summary, Columns((*texts, *numbers), optional))
        stored = table.frame.filter(CAPTIONS)
        if self.summary["format"] == "csv":
            stored = stored.apply(unescaped)
        captions = {str(name): cells.to_numpy(object) for name, cells in stored.items()}
        further = [name for name in optional if name in table and name not in CAPTIONS]
        return _frame(table, texts, [*numbers, *further]).assign(**captions)


def _frame(table: Table, texts: Sequence[str], numbers: Sequence[str]) -> pd.DataFrame:
    frame = pd.DataFrame({name: table.ids(name).to_numpy(object) for name in texts})
    for name in numbers:
        frame[name] = table.numbers(name, -np.inf, allow_empty=name in _MAY_BE_EMPTY)
    return frame
