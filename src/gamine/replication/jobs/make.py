"""What `make` runs: Snakemake with a short display, after clearing the lock of a killed run."""

import fcntl
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

# Every run holds a shared lock on this file, which the system releases however the run ends.
RUNNING = Path(".snakemake/gamine/running")
SNAKEMAKE = [sys.executable, "-P", "-m", "snakemake"]


def mark_as_running() -> None:
    with suppress(OSError):
        RUNNING.parent.mkdir(parents=True, exist_ok=True)
        fcntl.flock(os.open(RUNNING, os.O_CREAT | os.O_RDWR), fcntl.LOCK_SH | fcntl.LOCK_NB)


def unlock_unless_running(arguments: list[str]) -> None:
    if any(Path(".snakemake/locks").glob("*")):
        with suppress(OSError), RUNNING.open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            subprocess.run([*SNAKEMAKE, *arguments, "--unlock"], capture_output=True, check=False)


if __name__ == "__main__":
    unlock_unless_running(sys.argv[1:])
    os.execv(sys.executable, [*SNAKEMAKE, *sys.argv[1:], "--logger", "gamine"])
