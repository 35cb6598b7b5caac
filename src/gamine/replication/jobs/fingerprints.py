"""Sum up all that a job's inputs were made from, as a parameter that Snakemake can compare.

When a job fails, Snakemake deletes its output but records its new parameters. It rebuilds no
missing file without a reason, so the old results that follow would count as up to date. With a
fingerprint among their own parameters, they are outdated whatever became of the files between.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from inspect import signature
from pathlib import Path
from typing import Any

from snakemake.iocontainers import Wildcards

from gamine.replication.jobs.digests import digest, file_digest

Rule = Any  # one of Snakemake's


class Makers:
    """Finds the rule that makes a file. `rules` is called on first use, when all are defined."""

    def __init__(self, rules: Callable[[], Iterable[Rule]]) -> None:
        self._rules = rules

    def of(self, file: str) -> Rule | None:
        """Return the rule that Snakemake prefers: one without wildcards, or else the first."""
        matching = (r for r in self._with_wildcards if any(each.match(file) for each in r.output))
        return self._by_file.get(file) or next(matching, None)

    @cached_property
    def _by_file(self) -> dict[str, Rule]:
        fixed = (rule for rule in self._rules() if not rule.has_wildcards())
        return {str(file): rule for rule in fixed for file in rule.output}

    @cached_property
    def _with_wildcards(self) -> list[Rule]:
        return [rule for rule in self._rules() if rule.has_wildcards()]


def fingerprint_of_inputs(rule: Rule, wildcards: Mapping[str, str], makers: Makers) -> str:
    """Digest the fingerprints of a job's inputs."""
    return _of_inputs(rule, tuple(wildcards.items()), makers)


@cache
def _of_inputs(rule: Rule, wildcards: tuple[tuple[str, str], ...], makers: Makers) -> str:
    files = rule.expand_input(dict(wildcards))[0]
    return digest([_of_file(str(file), makers) for file in files])


@cache
def _of_file(file: str, makers: Makers) -> str:
    """Digest a file's path and the parameters of the job that makes it, or else its contents.

    The path holds the job's wildcards. The parameters hold the fingerprint of that job's inputs,
    and so on back to the user's files.
    """
    if not (rule := makers.of(file)):
        return file_digest(Path(file))
    return digest([file, _of_params(rule, tuple(rule.get_wildcards(file).items()))])


@cache
def _of_params(rule: Rule, wildcards: tuple[tuple[str, str], ...]) -> str:
    # Like Snakemake, we leave out a parameter whose function takes `input`.
    compared = (p for p in rule.params if not (callable(p) and "input" in signature(p).parameters))
    return digest([p(Wildcards(fromdict=dict(wildcards))) if callable(p) else p for p in compared])
