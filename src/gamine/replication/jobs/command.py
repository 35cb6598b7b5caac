"""The command that started the workflow. Snakemake applies it only after loading the rules."""

import re
import sys
from argparse import Namespace

from snakemake.cli import get_argument_parser

from gamine.errors import InputError

ALL_CELLS = ("cells", "cell_settings")  # two names of the rule that writes the cells' settings
ADVICE = "To compute all cells again, pass --forcerun cells; for one, name its path and --force."


def read_command() -> Namespace:
    """Its options, with `named` for all rules and files in it, and `forced` for some of those."""
    words = sys.argv[1:] if "snakemake" in sys.argv[0] else []
    command = get_argument_parser().parse_known_args(words)[0]
    targets, until = list(command.targets), list(command.until or [])
    command.forced = [*(command.forcerun or []), *(targets if command.force else [])]
    command.named = [*targets, *until, *command.forced]
    command.names_a_cell = any(re.search(r"\b(cells|scores)/", name) for name in command.named)
    if {*targets, *until} & {*ALL_CELLS}:
        raise InputError(f"the rule `cells` only writes the cells' settings. {ADVICE}")
    if "cell" in command.named and not command.names_a_cell:
        raise InputError(f"the rule `cell` makes only cells that are named by path. {ADVICE}")
    return command
