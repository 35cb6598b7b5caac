"""What `make` runs: Snakemake with a short display, after clearing the lock of a killed run."""

import os
import subprocess
import sys
from pathlib import Path

from gamine.replication.jobs.workarounds import anything_is_running

SNAKEMAKE = [sys.executable, "-P", "-m", "snakemake"]
# Snakemake keeps its locks in files, or in a database with `--persistence-backend db`.
POSSIBLE_LOCKS = ("locks/*", "metadata.db")


def unlock_unless_running(arguments: list[str]) -> None:
    """Remove Snakemake's lock on this folder, if no run is alive that could hold it."""
    may_be_locked = any(any(Path(".snakemake").glob(pattern)) for pattern in POSSIBLE_LOCKS)
    if may_be_locked and anything_is_running() is False:
        subprocess.run([*SNAKEMAKE, *arguments, "--unlock"], capture_output=True, check=False)


if __name__ == "__main__":
    unlock_unless_running(sys.argv[1:])
    os.execv(sys.executable, [*SNAKEMAKE, *sys.argv[1:], "--logger", "gamine"])
