"""The `gamine` command.

Start with `commands.py`, which has a function for each subcommand. `flags.py` declares their flags,
and the work is done in `gamine.commands`.
"""

from gamine.cli.commands import main

__all__ = ["main"]
