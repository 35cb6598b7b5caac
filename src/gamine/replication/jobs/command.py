"""The command that started the workflow. Snakemake applies it only after loading the rules."""

import re
import sys
from argparse import Namespace

from snakemake.cli import get_argument_parser


def read_command() -> Namespace:
    """Parse the command. `named` lists all its rules and files, and `forced` those to rerun."""
    words = sys.argv[1:] if "snakemake" in sys.argv[0] else []
    command = get_argument_parser().parse_known_args(words)[0]
    targets, until = list(command.targets), list(command.until or [])
    command.forced = [*(command.forcerun or []), *(targets if command.force else [])]
    command.named = [*targets, *until, *command.forced]
    command.names_a_cell = any(re.search(r"\b(cells|scores)/", name) for name in command.named)
    return command
