"""What `make` runs: Snakemake with a short display, after clearing the lock of a killed run."""

import fcntl
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

# Every run holds a shared lock on this file, which the system releases however the run ends.
RUNNING = Path(".snakemake/gamine/running")
PROCESS_VARIABLE = "GAMINE_SNAKEMAKE_PID"
SNAKEMAKE = [sys.executable, "-P", "-m", "snakemake"]


def mark_as_running() -> None:
    os.environ[PROCESS_VARIABLE] = str(os.getpid())
    with suppress(OSError):
        RUNNING.parent.mkdir(parents=True, exist_ok=True)
        fcntl.flock(os.open(RUNNING, os.O_CREAT | os.O_RDWR), fcntl.LOCK_SH | fcntl.LOCK_NB)


def end_with_snakemake() -> None:
    """A job that outlived a killed run would write over the results of the next one."""

    def watch(job: psutil.Process, snakemake: int) -> None:
        with suppress(psutil.Error):
            while any(parent.pid == snakemake for parent in job.parents()):
                time.sleep(1)
        for process in (*job.children(recursive=True), job):
            with suppress(psutil.Error):
                process.kill()

    if snakemake := os.environ.get(PROCESS_VARIABLE):
        threading.Thread(target=watch, args=(psutil.Process(), int(snakemake)), daemon=True).start()


def unlock_unless_running(arguments: list[str]) -> None:
    if any(Path(".snakemake/locks").glob("*")):
        with suppress(OSError), RUNNING.open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            subprocess.run([*SNAKEMAKE, *arguments, "--unlock"], capture_output=True, check=False)


if __name__ == "__main__":
    unlock_unless_running(sys.argv[1:])
    os.execv(sys.executable, [*SNAKEMAKE, *sys.argv[1:], "--logger", "gamine"])
