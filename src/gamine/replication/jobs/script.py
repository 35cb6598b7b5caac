"""Context managers that set up a job."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from gamine.errors import recorded_notes, spelling_options
from gamine.messages import plain_messages, say
from gamine.replication.jobs.workarounds import mark_as_running

CLEAR_LINE = "\r\x1b[K"  # erases the terminal's line, where `make` may be showing its progress


def job(snakemake: Any) -> AbstractContextManager[None]:
    """Run a script's work as a job."""
    return logged_job(Path(snakemake.log[0]))


@contextmanager
def logged_job(log: Path) -> Iterator[None]:
    """Send all messages to the log.

    Warnings, and notes on how a file was read, reach the terminal too, since nobody opens the log
    of a job that succeeded.
    """
    terminal = os.fdopen(os.dup(sys.stderr.fileno()), "w")
    with log.open("w") as file:
        os.dup2(file.fileno(), sys.stderr.fileno())

    def show(line: str) -> None:
        say(line)
        print(CLEAR_LINE * terminal.isatty() + line, file=terminal, flush=True)

    mark_as_running()
    with plain_messages(show), spelling_options("preset"), recorded_notes() as notes:
        yield
    for sentence in notes.sentences():
        show(sentence)
