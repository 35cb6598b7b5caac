"""Workarounds for what Snakemake 9.27 does not offer, each with the reason why it must stay."""

import fcntl
import os
import re
import shlex
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

INTERPRETER = sys.executable
RUNNING = Path(".snakemake/gamine/running")


@cache
def command_line() -> Namespace:
    """Parse Snakemake's command line, which Snakemake applies only after loading the rules.

    The rules must know whether the command names a cell, and then define no bundles. Otherwise,
    forcing one cell would rerun up to 120. The attribute `repeated` lists the options of which
    Snakemake would silently keep only the last.
    """
    from snakemake.cli import get_argument_parser  # A job should not wait for this import.

    words = sys.argv[1:] if "snakemake" in sys.argv[0] else []
    command = get_argument_parser().parse_known_args(words)[0]
    counter = ArgumentParser(add_help=False)
    counter.add_argument("--config", "-C", action="append", nargs="*", default=[])
    counter.add_argument("--configfile", "--configfiles", action="append", nargs="*", default=[])
    uses = vars(counter.parse_known_args(words)[0])
    command.repeated = [f"--{option}" for option, values in uses.items() if len(values) > 1]
    return command


def site_or_ours(key: str, ours: Any) -> Any:
    """Return a setting for one of our workflow profiles, unless `--profile` gives it too.

    Snakemake lets a workflow profile replace each of the site's keys whole, so a cluster's account
    and partition would be lost with its `default-resources`. Here, such lists are merged.
    """
    from snakemake.cli import get_profile_dir
    from snakemake.profiles import ProfileConfigFileParser

    site: dict[str, Any] = {}
    for _, file in filter(None, map(get_profile_dir, command_line().profile or [])):
        with file.open() as text:
            site |= ProfileConfigFileParser().parse(text)
    if not isinstance(ours, list):
        return site.get(key, ours)
    # Only a resource's first word counts, since `mem` and `mem_mb` are the same thing.
    taken = {re.split("[_=]", entry)[0] for entry in site.get(key, [])}
    return [entry for entry in ours if re.split("[_=]", entry)[0] not in taken] + site.get(key, [])


def make_interpreter_safe_for_shell() -> None:
    """Replace `sys.executable` by a bare name on the PATH, if a shell would misread its path.

    Snakemake puts `sys.executable` into shell commands unquoted, so a space would split it. Unlike
    a relative path, a bare name also works under `--directory`.
    """
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(interpreter.parent), *os.get_exec_path()])
        sys.executable = interpreter.name


def switch_off_rate_limiter(workflow: Any) -> None:
    """Let local jobs start without Snakemake's limit on their rate. No setting does that.

    The limiter starts a timer for each finished job, and each timer repeats the choice of jobs once
    a second. On `public`, that took half a core after 120 of 713 jobs.
    """
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None


def mark_as_running() -> None:
    """Hold a shared lock until this process ends, however it ends. Snakemake and each job do so.

    Snakemake's own lock outlives a killed run, and so can that run's jobs. If the folder were
    unlocked beside them, they could overwrite the next run's results with old ones.
    """
    with suppress(OSError):  # Some file systems have no locks.
        RUNNING.parent.mkdir(parents=True, exist_ok=True)
        fcntl.flock(os.open(RUNNING, os.O_CREAT | os.O_RDWR), fcntl.LOCK_SH)


def anything_is_running() -> bool | None:
    """Tell whether a run, or a job of a killed one, is alive here. None means unknown."""
    try:
        with RUNNING.open("a") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except OSError:
        return None
    return False
