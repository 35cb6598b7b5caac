"""One run of a command: what it was given, and where its messages and results go."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.errors import recorded_warnings, setting, warn
from gamine.inputs.loader import Inputs
from gamine.io.records import Record
from gamine.io.write import Rows
from gamine.progress import is_shown, stage
from gamine.result_folder import SUMMARY, ResultFolder
from gamine.threads import second_core


@dataclass(eq=False)
class Run:
    """The inputs of one command, and the place for its results and messages.

    The command line sets `out` and `say`, so that results go to a folder and messages to the
    terminal. The Python interface sets neither, and reads `tables`, `summary` and `graph`
    afterwards.
    """

    inputs: Inputs
    out: Path | None = None  # the folder for the results; without one, `tables` holds them
    extension: str = "csv"
    say: Callable[..., None] = lambda *lines: None
    summary: Record = field(default_factory=dict)  # empty until the main result is saved
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    graph: Any = None  # a rewired graph, in the type of the given one
    unfinished: list[str] = field(default_factory=list)  # the extras that are still to come
    _folder: ResultFolder | None = None
    _warnings: list[str] = field(default_factory=list)

    @contextmanager
    def started(self, *, progress: bool = True) -> Iterator[None]:
        """Enter the block in which the command runs.

        Within the block, warnings are recorded for the summary, progress is shown if `progress`,
        and the solvers may use a second core.
        """
        with recorded_warnings() as self._warnings, setting(is_shown, progress), second_core():
            yield

    def reserve(self, tables: Iterable[str], record: str = SUMMARY) -> None:
        """Name the results before the work starts, so that an unusable folder is refused early."""
        if self.out:
            self._folder = ResultFolder(
                self.out, record, self.extension, self.inputs.files.values()
            )
            self._folder.reserve(tables)

    def save(self, tables: Mapping[str, Rows | str], summary: Record) -> None:
        """Add these tables and these entries of the summary to the results."""
        about_run = {
            "warnings": list(self._warnings),
            "tables": [*self.summary.get("tables", ()), *tables],
        }
        summary = {"inputs": self.inputs.files} | self.summary | summary | about_run
        if self._folder:
            self._folder.write(tables, summary)
        else:
            for name, table in tables.items():
                if isinstance(table, pd.DataFrame):
                    self.tables[name] = table
                elif not isinstance(table, str):
                    self.tables[name] = pd.concat(table, ignore_index=True)
        self.summary = summary

    def add_extras(self, extras: Mapping[str, Callable[[], None]]) -> None:
        """Run the slow steps that add to a saved result, such as the bound.

        `extras` maps each step's name in messages to a function that computes and saves it. If a
        step fails for lack of memory or accuracy, the user gets a warning, and the results stand.
        """
        self.unfinished = list(extras)
        for name, add in extras.items():
            try:
                with stage(f"Making {name}"):
                    add()
            except (ArithmeticError, MemoryError) as error:
                warn(f"the results stand, but without {name}: {str(error) or 'memory ran out'}")
                self.save({}, {})  # This records the warning.
            self.unfinished.remove(name)
