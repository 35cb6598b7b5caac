"""Check for optional dependencies, and tell the user how to install them."""

import shlex
import sys
from importlib.metadata import requires
from importlib.util import find_spec

from gamine.errors import InputError


def require_extra(extra: str, *modules: str) -> None:
    """If a module is missing, raise an error with the command that installs the extra."""
    if missing := [module for module in modules if find_spec(module) is None]:
        # The command names the extra's packages, because with `gamine[extra]` pip would look for
        # `gamine` on PyPI.
        declared = (line.partition(";") for line in requires("gamine") or [])
        packages = [
            name.strip() for name, _, marker in declared if f"'{extra}'" in marker.replace('"', "'")
        ]
        command = shlex.join([sys.executable, "-m", "pip", "install", *packages])
        raise InputError(
            f"this needs {missing[0]}, of the `{extra}` extra. Install it with: {command}"
        )
