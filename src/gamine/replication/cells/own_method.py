"""Import the file that holds a researcher's own method."""

import sys
from functools import cache
from importlib import util
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any


@cache
def imported(file: Path) -> ModuleType:
    """Import a Python file as a module, and return the module.

    The module is named after the file, unless importing that name would find another file. The name
    matters because Numba's cache and process pools look functions up by their module's name.
    """
    sys.path.append(str(file.parent))
    name = file.stem
    if "." in name or getattr(util.find_spec(name), "origin", None) != str(file):
        name = "gamine_own_method"
    loader = SourceFileLoader(name, str(file))
    spec: Any = util.spec_from_loader(name, loader)
    sys.modules[name] = module = util.module_from_spec(spec)
    loader.exec_module(module)
    return module
