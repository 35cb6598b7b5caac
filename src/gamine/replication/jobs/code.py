"""The source files behind a function, so that an edit reruns just the jobs that it can affect."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

SOURCE_ROOT = Path(__file__).parents[2]
# The package always writes `from gamine... import names`, where a name may be a module.
_IMPORT = re.compile(r"^\s*from (gamine[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_RESOURCE = re.compile(r'"([\w/-]+\.(?:csv|html|md))"')


def source_files(modules: Iterable[str]) -> list[Path]:
    """These modules, all of the package that they import, and the files that those name."""
    found: set[str] = set()
    waiting = list(modules)
    while waiting:
        if (module := waiting.pop()) not in found and _file(module):
            found.add(module)
            waiting += _imports(module)
    files = [file for file in map(_file, sorted(found)) if file]
    return files + [resource for file in files for resource in _resources(file)]


def digest(files: Iterable[Path]) -> str:
    """Of their contents alone, so that it survives a move, a copy or a checkout."""
    return hashlib.sha256(b"\0".join(map(_content, files))).hexdigest()[:16]


@cache
def _file(module: str) -> Path | None:
    path = SOURCE_ROOT / f"{module.replace('.', '/')}.py"
    return path if path.is_file() else None


@cache
def _content(path: Path) -> bytes:
    return path.read_bytes()


@cache
def _imports(module: str) -> list[str]:
    return [
        imported
        for parent, names in _IMPORT.findall(_content(_file(module)).decode())
        for imported in (parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names)))
    ]


@cache
def _resources(file: Path) -> list[Path]:
    named = (file.parent / name for name in _RESOURCE.findall(_content(file).decode()))
    return [path for path in named if path.is_file()]
