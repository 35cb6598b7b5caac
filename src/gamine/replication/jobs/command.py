"""Read Snakemake's command line, which Snakemake itself applies only after loading the rules."""

import re
import sys
from argparse import Namespace

from snakemake.cli import get_argument_parser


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
