"""Record which code and which machine made a preset's results, and what its jobs took.

The record may be published, so it holds no path and no host name.
"""

import platform
import re
import subprocess
from collections.abc import Container
from contextlib import suppress
from importlib.metadata import distributions
from pathlib import Path

import pandas as pd
from llvmlite.binding import get_host_cpu_name

from gamine.errors import warn
from gamine.io.records import Record, write_record
from gamine.replication.git import run_git
from gamine.replication.jobs.digests import SOURCE
from gamine.version import __version__

# These git pathspecs cover what can change a result. The templates of the manual cannot.
CODE = (
    *("src", "workflow", "examples", ":!workflow/report", "profiles", "Snakefile", "config.yaml"),
    *("requirements", "pyproject.toml", "environment.yml"),
)
SPEED_TESTS = "speed tests"
# A job belongs to the first stage whose pattern matches the start of its benchmark's name.
STAGES = {
    "embedding": "embed_",
    "datasets": "download/|raw_|filter_|als_|rank_|dataset_|synthetic_",
    "cells": "cells/|scores/",
    SPEED_TESTS: "(?!)",  # These jobs are named by the caller.
    "measures": "measure_",
    "outputs": "",  # all other jobs
}
OWN_BENCHMARK = "run_record"
MODEL_NAME = re.compile(r"^model name\s*: (.+)", re.MULTILINE)  # in Linux's /proc/cpuinfo


def write_run_record(
    benchmarks: Path, cores: int, output: Path, timed: Container[str] = ()
) -> None:
    """Write the record of the run whose jobs have their benchmarks in this folder.

    `timed` names the measures of time.
    """
    record = code_state(SOURCE.parent) | {
        "version": __version__,
        "python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
        "processor": _processor(),
        "cores": cores,
    }
    if record["commit"] is None:
        warn(f"git finds no clone around gamine's source, so {output} names no commit")
    elif record["uncommitted_changes"]:
        warn(f"the code has uncommitted changes, and {output} says so")
    write_record(
        output, record | resource_usage(benchmarks, cores, timed) | {"packages": _packages()}
    )


def code_state(project: Path) -> Record:
    """Return the project's commit, and whether its code differs from that commit's.

    Both are None if the folder is not the root of a git clone, or if git cannot be run.
    """
    with suppress(OSError, subprocess.CalledProcessError):
        # A copy of the project may lie inside another repository, whose commit says nothing.
        if project.samefile(run_git(project, "rev-parse", "--show-toplevel")):
            commit = run_git(project, "rev-parse", "HEAD")
            status = ("status", "--porcelain", "--untracked-files=normal", "--", *CODE)
            return {"commit": commit, "uncommitted_changes": bool(run_git(project, *status))}
    return {"commit": None, "uncommitted_changes": None}


def resource_usage(benchmarks: Path, cores: int, timed: Container[str] = ()) -> Record:
    """Sum up Snakemake's benchmarks. A job that ran several times counts only by its last run."""
    jobs = _jobs(benchmarks, timed)
    by_stage = jobs.groupby("stage").seconds.sum()
    job_seconds, wall_seconds = jobs.seconds.sum(), _busy_seconds(jobs)
    # A copy or `--touch` changes the benchmarks' dates. More jobs then seem to have run at once
    # than there are cores, and the time on the clock is unknown. One second allows for rounding.
    dates_are_plausible = wall_seconds * cores + 1 >= job_seconds
    return {
        "jobs": len(jobs),
        "job_seconds": round(job_seconds),
        "job_seconds_by_stage": {stage: round(by_stage.get(stage, 0)) for stage in STAGES},
        "wall_seconds": round(wall_seconds) if dates_are_plausible else None,
        # Snakemake gives no memory for a job that ended before it could look.
        "peak_memory_mb": round(max(jobs.memory_mb.dropna(), default=0)),
    }


def _jobs(benchmarks: Path, timed: Container[str]) -> pd.DataFrame:
    """Return a row for each job. A benchmark is written as its job ends, which gives the `end`."""
    rows = []
    for file in benchmarks.rglob("*.tsv"):
        name = file.relative_to(benchmarks).with_suffix("").as_posix()
        if name != OWN_BENCHMARK:
            measured = pd.read_csv(file, sep="\t", na_values="-").iloc[-1]
            stage = next(stage for stage, start in STAGES.items() if re.match(start, name))
            if stage == "measures" and name.removeprefix("measure_") in timed:
                stage = SPEED_TESTS
            rows.append((stage, measured.s, measured.max_rss, file.stat().st_mtime))
    return pd.DataFrame(rows, columns=["stage", "seconds", "memory_mb", "end"])


def _busy_seconds(jobs: pd.DataFrame) -> float:
    """Return for how long at least one job ran. The pause of an interrupted run does not count."""
    seconds, counted_until = 0.0, float("-inf")
    for start, end in sorted(zip(jobs.end - jobs.seconds, jobs.end, strict=True)):
        if end > counted_until:
            seconds += end - max(start, counted_until)
            counted_until = end
    return seconds


def _processor() -> str:
    """Name the processor and its microarchitecture, since a virtual machine may blur the model."""
    name = platform.processor() or platform.machine()
    with suppress(OSError):
        if model := MODEL_NAME.search(Path("/proc/cpuinfo").read_text()):
            name = model[1].strip()
    return f"{name} ({get_host_cpu_name()})"


def _packages() -> dict[str, str]:
    """Return the version of every installed package, by name."""
    return dict(sorted((package.name.lower(), package.version) for package in distributions()))
