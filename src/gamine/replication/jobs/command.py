"""Read Snakemake's command line, which Snakemake itself applies only after loading the rules."""

import re
import shlex
import sys
from argparse import Namespace

from snakemake.cli import get_argument_parser

WITHOUT_JOBS = (
    *("unlock", "lint", "list_rules", "list_target_rules", "dag", "rulegraph", "filegraph"),
    *("delete_all_output", "delete_temp_output", "cleanup_metadata"),
)
CHOOSING_THE_PRESET = ("snakefile", "directory", "configfile", "config")


def read_command() -> Namespace:
    """Parse the command line, and add three attributes to Snakemake's own.

    `named` lists all rules and files that the command names, and `forced` those that it reruns.
    `names_a_cell` says whether one of them is the path of a cell or of a cell's scores.
    """
    words = sys.argv[1:] if "snakemake" in sys.argv[0] else []
    command = get_argument_parser().parse_known_args(words)[0]
    targets, until = list(command.targets), list(command.until or [])
    command.forced = [*(command.forcerun or []), *(targets if command.force else [])]
    command.named = [*targets, *until, *command.forced]
    command.names_a_cell = any(re.search(r"\b(cells|scores)/", name) for name in command.named)
    return command


def runs_no_job(command: Namespace) -> bool:
    """Tell whether the command neither makes results nor says anything about their state."""
    return any(vars(command)[flag] for flag in WITHOUT_JOBS)


def similar_command(command: Namespace, *words: str) -> str:
    """Return a command with these targets and flags, for the same preset and folder."""
    line = ["snakemake", *words]
    for option in CHOOSING_THE_PRESET:
        if value := vars(command)[option]:
            values = value if isinstance(value, list) else [value]
            line += [f"--{option}", *map(str, values)]
    return shlex.join(line)
