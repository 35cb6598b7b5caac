"""What the user asked Snakemake for: the targets, the flags and the preset."""

import re
import shlex
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping, Sequence
from os.path import relpath
from pathlib import Path
from typing import Any

from snakemake.utils import update_config

from gamine.errors import InputError
from gamine.replication.jobs.workarounds import command_line
from gamine.replication.presets.reading import read_yaml

WITHOUT_JOBS = (
    *("unlock", "lint", "list_rules", "list_target_rules", "dag", "rulegraph", "filegraph"),
    *("delete_all_output", "delete_temp_output", "cleanup_metadata"),
)
CHOOSING_THE_PRESET = ("snakefile", "directory", "configfile", "config")


def read_command() -> Namespace:
    """Return the command line, with three more attributes. Refuse one that would lose a setting.

    `named` lists all rules and files that the command names, and `forced` those that it reruns.
    `names_a_cell` says whether one of them is the path of a cell or of a cell's scores.
    """
    command = command_line()
    for option in command.repeated:
        raise InputError(
            f"{option} is given more than once, and only the last would count; "
            f"put all values after one {option}"
        )
    _refuse_repeated_keys(command.config or [])
    targets, until = list(command.targets), list(command.until or [])
    forced = [*(command.forcerun or []), *(targets if command.force else [])]
    command.named = [*targets, *until, *forced]
    command.names_a_cell = any(re.search(r"\b(cells|scores)/", name) for name in command.named)
    return command


def _refuse_repeated_keys(entries: Sequence[str]) -> None:
    pairs = [entry.partition("=")[::2] for entry in entries]
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise InputError(f"--config: the key {key!r} is given twice")
    for key, value in pairs:
        if value.startswith(("{", "[")):
            read_yaml(value, f"--config {key}")


def merged_preset(files: Sequence[Path], keys: Mapping[str, Any]) -> dict[str, Any]:
    """Read the files, and merge them with the keys of `--config` as Snakemake would."""
    preset: dict[str, Any] = {}
    for given in (*(read_yaml(file, relpath(file)) for file in files), keys):
        update_config(preset, given)
    return preset


def runs_no_job(command: Namespace) -> bool:
    """Tell whether the command neither makes results nor says anything about their state."""
    return any(vars(command)[flag] for flag in WITHOUT_JOBS)


def same_preset(command: Namespace) -> str:
    """Return the arguments with which another command gets the same preset and folder."""
    words = []
    for option in CHOOSING_THE_PRESET:
        if value := vars(command)[option]:
            words += [f"--{option}", *map(str, value if isinstance(value, list) else [value])]
    return shlex.join(words)
