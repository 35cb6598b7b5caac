"""One run of a command: what it was given, and where its messages and results go."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.doubts import gathered_doubts
from gamine.errors import Notes, recorded_notes, recorded_warnings, setting, warn
from gamine.inputs.loader import Inputs
from gamine.io.formulas import doubt_formulas
from gamine.io.records import Record
from gamine.io.write import Rows
from gamine.progress import is_shown, stage
from gamine.result_folder import SUMMARY, ResultFolder
from gamine.threads import second_core


@dataclass(eq=False)
class Run:
    """The inputs of one command, and the place for its results and messages.

    The command line sets `out`, `extension` and `say`, so that results go to files and messages to
    the terminal. The Python interface sets none, and reads `tables`, `summary` and `graph`
    afterwards.
    """

    inputs: Inputs
    out: Path | None = None  # the folder for the results; without one, `tables` holds them
    extension: str = ""  # the format in which the tables are written
    say: Callable[..., None] = lambda *lines: None
    summary: Record = field(default_factory=dict)  # empty until the main result is saved
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    graph: Any = None  # a rewired graph, in the type of the given one
    unfinished: list[str] = field(default_factory=list)  # the extras that are still to come
    _folder: ResultFolder | None = None
    _warnings: list[str] = field(default_factory=list)
    _notes: Notes = field(default_factory=Notes)
    _until_the_end: ExitStack = field(default_factory=ExitStack)

    @contextmanager
    def started(self, *, progress: bool = True) -> Iterator[None]:
        """Enter the block in which the command runs.

        Within the block, warnings and notes are recorded, progress is shown if `progress`, and
        the solvers may use a second core.
        """
        with (
            recorded_warnings() as self._warnings,
            recorded_notes() as self._notes,
            setting(is_shown, progress),
            second_core(),
            self._until_the_end,
        ):
            yield

    def reading(self) -> AbstractContextManager[None]:
        """Enter the block in which the input is read. At its end, doubtful input is refused."""
        return gathered_doubts(self.inputs.read_options.accept)

    def check_ids(self, ids: pd.Index) -> None:
        """Doubt the ids that are not safe in the format of this run's tables."""
        if self.extension == "csv":
            doubt_formulas(ids)

    def say_read(self, line: str) -> str:
        """Say what was read, followed by the notes on how it was read, and return that line."""
        self.say(line := " ".join([line, *self._notes.sentences()]))
        return line

    def reserve(self, tables: Iterable[str], record: str = SUMMARY) -> None:
        """Name the results before the work starts, so that an unusable folder is refused early."""
        if self.out:
            self._folder = ResultFolder(
                self.out, record, self.extension, self.inputs.files.values()
            )
            self._folder.reserve(tables)

    def save(self, tables: Mapping[str, Rows], summary: Record) -> None:
        """Add these tables and these entries of the summary to the results."""
        read_options = self.inputs.read_options
        labels = {str(label): cost for label, cost in read_options.label.items()}
        about_input = {
            "inputs": self.inputs.files,
            "reading": vars(read_options) | {"label": labels},
        }
        about_run = {
            "warnings": list(self._warnings),
            "tables": [*self.summary.get("tables", ()), *tables],
        }
        summary = about_input | self.summary | summary | about_run
        if self._folder:
            if not self.summary:  # From its first save on, a run has the folder to itself.
                self._until_the_end.enter_context(self._folder.locked())
            self._folder.write(tables, summary)
        else:
            for name, table in tables.items():
                self.tables[name] = (
                    table
                    if isinstance(table, pd.DataFrame)
                    else pd.concat(table, ignore_index=True)
                )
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
