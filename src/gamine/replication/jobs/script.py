"""Context managers that set up a job: its log, and its end with Snakemake."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gamine.messages import plain_messages, say
from gamine.replication.jobs.running import end_with_snakemake

CLEAR_LINE = "\r\x1b[K"  # erases the terminal's line, where `make` may be showing its progress


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Run a script's work as a job."""
    with logged_job(Path(snakemake.log[0])):
        yield


@contextmanager
def logged_job(log: Path) -> Iterator[None]:
    """Send all messages to the log, and end the process if Snakemake ends first.

    Warnings reach the terminal too, since nobody opens the log of a job that succeeded.
    """
    terminal = os.fdopen(os.dup(sys.stderr.fileno()), "w")
    with log.open("w") as file:
        os.dup2(file.fileno(), sys.stderr.fileno())

    def show_warning(warning: str) -> None:
        say(warning)
        print(CLEAR_LINE * terminal.isatty() + warning, file=terminal, flush=True)

    end_with_snakemake()
    with plain_messages(show_warning):
        yield
