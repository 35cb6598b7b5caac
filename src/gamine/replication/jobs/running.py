"""Tie a run and its jobs to the life of the Snakemake process that started them."""

import fcntl
import os
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

# Every run holds a shared lock on this file, which the system releases however the run ends.
RUNNING = Path(".snakemake/gamine/running")
PROCESS_VARIABLE = "GAMINE_SNAKEMAKE_PID"


def mark_as_running() -> None:
    """Tell `make`, and this run's jobs, that this Snakemake process is alive."""
    os.environ[PROCESS_VARIABLE] = str(os.getpid())
    with suppress(OSError):
        RUNNING.parent.mkdir(parents=True, exist_ok=True)
        fcntl.flock(os.open(RUNNING, os.O_CREAT | os.O_RDWR), fcntl.LOCK_SH | fcntl.LOCK_NB)


def started_by_snakemake() -> bool:
    """Tell whether Snakemake started this process, rather than a user in a terminal."""
    return PROCESS_VARIABLE in os.environ


def end_with_snakemake() -> None:
    """Kill this job once Snakemake has ended, or it might overwrite the next run's results."""

    def watch(snakemake: int) -> None:
        wait_for_end(snakemake)
        with suppress(psutil.Error):
            for child in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
        os._exit(1)

    threading.Thread(target=watch, args=(int(os.environ[PROCESS_VARIABLE]),), daemon=True).start()


def wait_for_end(process_id: int, seconds_between_looks: float = 1) -> None:
    """Block until the process is known to have ended. If its status is unreadable, wait on."""
    while True:
        try:
            if psutil.Process(process_id).status() == psutil.STATUS_ZOMBIE:
                return
        except (psutil.Error, OSError):
            if not psutil.pid_exists(process_id):
                return
        time.sleep(seconds_between_looks)
