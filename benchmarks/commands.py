"""Run the command line as a user would."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    gigabytes: float  # at the peak
    cpu_seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:,.0f} s, {self.gigabytes:.1f} GB"


def timed(command: str, folder: Path) -> Usage:
    """Run a `gamine` command in this folder, and return the time and memory that it took."""
    return timed_python(["-m", "gamine", *command.split()], folder)


def timed_python(arguments: list[str], folder: Path) -> Usage:
    """Run Python with these arguments, and discard its standard output."""
    command, began = [sys.executable, *arguments], time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, command)
    size = usage.ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20)
    return Usage(time.perf_counter() - began, size, usage.ru_utime + usage.ru_stime)
