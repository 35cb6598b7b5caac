"""Start a command in the shell, with a folder for its results and the terminal for its messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gamine.cli.interruption import on_interruption
from gamine.commands.run import Run
from gamine.inputs.loader import Inputs
from gamine.messages import say

__all__ = ["Inputs", "shell_run"]


@contextmanager
def shell_run(inputs: Inputs, out: Path | None, extension: str = "csv") -> Iterator[Run]:
    """Yield a started `Run` that speaks to the terminal. Ctrl-C then says what was saved."""
    run = Run(inputs, out, extension, say)

    def what_is_kept() -> str:
        missing = ", ".join(run.unfinished)
        return f" What was finished is in {out}, without {missing}." if missing else ""

    with run.started(), on_interruption(what_is_kept):
        yield run
