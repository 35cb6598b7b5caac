"""The `gamine` command."""

from gamine.cli.commands import main

__all__ = ["main"]
