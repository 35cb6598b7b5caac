"""Refuse stale results that Snakemake would keep because it has no record of them.

That happens in a copy without .snakemake/, where Snakemake compares only dates.
"""

import shlex
import sys
from collections.abc import Callable, Iterable
from types import SimpleNamespace
from typing import Any

from snakemake.io import IOFile
from snakemake.persistence.db import DbPersistence
from snakemake.persistence.file import FilePersistence
from snakemake.settings.enums import PersistenceBackend

from gamine.errors import InputError, warn
from gamine.io.records import Record, read_record
from gamine.replication.jobs.settings_files import FOLDER, differing, flat, settings_file
from gamine.replication.paths import Paths

MOST_SHOWN = 10


def record_lookup(workflow_settings: Any) -> Callable[[str], bool]:
    """Return a function that tells whether Snakemake has a record of how a result was made.

    Snakemake opens its records only after the rules are loaded, so this opens them for itself.
    """
    if workflow_settings.persistence_backend == PersistenceBackend.DB:
        records = DbPersistence(nolock=True, db_url=workflow_settings.persistence_backend_db_url)
    else:
        records = FilePersistence(nolock=True)
    return lambda result: records.metadata(IOFile(result)) is not None


def check_copied_results(
    paths: Paths, rules: Iterable[Any], forced: list[str], has_record: Callable[[str], bool]
) -> None:
    """Stop if a result that Snakemake has no record of was made with other settings or files.

    Only warn if such a result was made by other code, or if its settings are unknown. `forced`
    lists the rules and files that the command is going to make again anyway.
    """
    rules = [rule for rule in rules if rule.is_script]
    stale, of_other_code = {}, []
    for file in sorted(f for top in paths.folders for f in (top / FOLDER).rglob("[!.]*.json")):
        saved = read_record(file)
        if has_record(result := saved["result"]) or not (rule := _maker(result, rules)):
            continue
        target = result if rule.has_wildcards() else rule.name
        if target in forced or result in forced:
            continue
        differing_keys = differing(saved["settings"], _settings(rule, result))
        if settings := [key for key in differing_keys if key != "code"]:
            stale[target] = f"{result}: {', '.join(settings)}"
        elif saved["changed"] and file.stat().st_mtime != saved["date"]:
            stale[target] = (
                f"{result}: {', '.join(saved['changed'])} changed before, and without the files' "
                "dates it is not known whether all later results followed"
            )
        elif differing_keys:
            of_other_code.append(result)
    if stale:
        command = shlex.join(["snakemake", *sys.argv[1:], "--forcerun", *forced, *stale])
        cause = "Snakemake has no record of these results, and their settings or files differ:"
        lines = [cause, *list(stale.values())[:MOST_SHOWN], *["..."][: len(stale) > MOST_SHOWN]]
        raise InputError("\n  ".join(lines) + f"\nTo make them again, run:\n{command}")
    doubts = {
        "no record of their origin": _unrecorded(paths, rules, has_record),
        "other code": of_other_code,
    }
    for doubt, results in doubts.items():
        if results:
            warn(
                f"found {len(results):,} stored result(s) with {doubt}, such as {results[0]}; "
                "--forceall makes them again"
            )


def _unrecorded(paths: Paths, rules: list[Any], has_record: Callable[[str], bool]) -> list[str]:
    """List the results with neither a record nor a settings file, as from an older release."""
    stored = (*paths.datasets.glob("*/dataset.json"), *paths.results.glob("measures/*"))
    names = (result.as_posix() for result in stored if not settings_file(result).exists())
    return [name for name in names if not has_record(name) and _maker(name, rules)]


def _maker(result: str, rules: list[Any]) -> Any:
    """Return the rule that makes this result, or None."""
    return next((rule for rule in rules if rule.is_producer(result)), None)


def _settings(rule: Any, result: str) -> Record:
    """Return the parameters with which the rule would make this result now."""
    wildcards = SimpleNamespace(**rule.get_wildcards(result))
    return flat({name: p(wildcards) if callable(p) else p for name, p in rule.params.items()})
