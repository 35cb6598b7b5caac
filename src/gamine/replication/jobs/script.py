"""What every script in workflow/scripts does around its work."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gamine.messages import plain_messages, say
from gamine.replication.jobs.make import end_with_snakemake
from gamine.replication.jobs.settings_files import keep_settings

CLEAR_LINE = "\r\x1b[K"  # `make` may be showing its progress there.


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Send messages to the rule's log, and keep its parameters beside the result.

    Warnings reach the terminal too, since nobody opens the log of a job that succeeded.
    """
    terminal = os.fdopen(os.dup(sys.stderr.fileno()), "w")
    with Path(snakemake.log[0]).open("w") as log:
        os.dup2(log.fileno(), sys.stderr.fileno())

    def show_warning(warning: str) -> None:
        say(warning)
        print(CLEAR_LINE * terminal.isatty() + warning, file=terminal, flush=True)

    end_with_snakemake()
    with plain_messages(show_warning):
        if snakemake.output:
            keep_settings(Path(snakemake.output[0]), dict(snakemake.params.items()))
        yield
