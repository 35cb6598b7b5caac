"""The source files that a job runs, so that editing one reruns just the jobs that use it."""

import ast
from functools import cache
from pathlib import Path

PACKAGE_ROOT = Path(__file__).parents[2]


def source_files(*modules: str) -> list[Path]:
    found: set[Path] = set()
    waiting = list(modules)
    while waiting:
        path = PACKAGE_ROOT / f"{waiting.pop().replace('.', '/')}.py"
        if path not in found and path.is_file():
            found.add(path)
            waiting += _imports(path)
    return sorted(found)


@cache
def _imports(path: Path) -> list[str]:
    """The package always writes `from gamine... import name`, where the name may be a module."""
    return [
        module
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith("gamine")
        for module in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    ]
