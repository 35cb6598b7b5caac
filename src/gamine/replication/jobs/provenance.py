"""What each result was made from, stored with it, since a copy lacks Snakemake's own records.

A result's `made_from` holds a digest of its code, and of the `settings` of every recipe that led to
it. This module only refuses results that do not fit; it never makes a job run.
"""

import json
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from gamine.errors import InputError, warn
from gamine.io.records import Record, read_record, write_record
from gamine.replication.jobs.recipe import Recipe

# These hold `made_from` themselves. Any other result has it in a hidden folder beside it.
SELF_DESCRIBING = ("datasets/*/dataset.json", "cells/*/*/*.json", "measures/*.parquet")
MOST_NAMED = 10  # jobs in a command; beyond that, all cells are forced together


def record_provenance(recipe: Recipe, inputs: Iterable[Path], output: Path) -> Record:
    """Call it before the job runs, so that not even a killed job leaves a result without it."""
    own_settings, code = recipe.digests()
    settings: dict[str, str] = {}
    witnesses: dict[str, Path] = {}
    for file in inputs:
        for name, digest in _made_from(file).get("settings", {}).items():
            if settings.setdefault(name, digest) != digest:
                raise InputError(
                    f"{witnesses[name]} and {file} come from different versions of {name}. To make "
                    f"them again, run:\n{_command_forcing([str(witnesses[name]), str(file)])}"
                )
            witnesses.setdefault(name, file)
    settings[recipe.shared_name or output.as_posix()] = own_settings
    made_from = {"code": code, "settings": dict(sorted(settings.items()))}
    if not any(map(output.match, SELF_DESCRIBING)):
        write_record(_beside(output), {"made_from": made_from})
    return made_from


def check_kept_results(dag: Any) -> None:
    """Refuse what Snakemake is going to keep, if it was made from other settings or files."""
    jobs = [job for job in dag.jobs if job.output and hasattr(job.params, "recipe")]
    digests = {job: job.params.recipe.digests() for job in jobs}
    wanted = {job.params.recipe.shared_name or job.output[0]: digests[job][0] for job in jobs}
    stale: dict[Any, str] = {}
    unrecorded, from_other_code = [], []
    for job in (job for job in jobs if not dag.needrun(job)):
        # A job for several cells describes each, and any other job only its first output.
        described = job.output if job.params.recipe.shared_name else job.output[:1]
        for file in filter(Path.exists, map(Path, described)):
            if not (made_from := _made_from(file)):
                unrecorded.append(file)
            elif other := [n for n, d in made_from["settings"].items() if wanted.get(n, d) != d]:
                stale[job] = f"{file} was made with other settings or files for {other[0]}"
            elif made_from["code"] != digests[job][1]:
                from_other_code.append(file)
    if stale:
        first = [job for job in stale if stale.keys().isdisjoint(dag.job_dependencies(job))]
        raise InputError(
            f"{stale[first[0]]}, and Snakemake has no record of that. To make it again, with all "
            f"else that does not fit this preset, run:\n{_command_forcing(_targets(first))}"
        )
    for files, doubt in (
        (unrecorded, "no record of their origin"),
        (from_other_code, "other code"),
    ):
        if files:
            warn(
                f"keeping {len(files):,} stored result(s) with {doubt}, such as {files[0]}; "
                "--forceall makes them again"
            )


def _made_from(file: Path) -> Record:
    """It is empty for the user's files, and for results of releases that recorded nothing."""
    holder = file if any(map(file.match, SELF_DESCRIBING)) else _beside(file)
    if not holder.is_file():
        return {}
    try:
        if holder.suffix == ".json":
            return read_record(holder).get("made_from") or {}
        metadata = pq.read_schema(holder).metadata or {}
        return json.loads(metadata.get(b"PANDAS_ATTRS", "{}")).get("made_from") or {}
    except ValueError as error:
        raise InputError(f"{holder} cannot be read; delete it to make it again ({error})") from None


def _beside(file: Path) -> Path:
    return file.parent / ".made_from" / f"{file.name}.json"


def _targets(jobs: list[Any]) -> list[str]:
    bundles = [job for job in jobs if job.params.recipe.shared_name]
    if len(bundles) > MOST_NAMED:
        return ["cells", *_targets([job for job in jobs if job not in bundles])]
    return sorted(job.output[0] if job.wildcards else job.rule.name for job in jobs)


def _command_forcing(targets: list[str]) -> str:
    return shlex.join(["snakemake", *sys.argv[1:], "--forcerun", *targets])
