"""Digests of code and of users' files. As parameters of a rule, they make an edit rerun its jobs.

They cover only contents, so a move or a checkout changes nothing, and an old date hides nothing.
"""

import ast
import hashlib
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from gamine.io.checksums import checksum, files_in

SOURCE = Path(__file__).parents[3]
DATA_FILE = r"\w+/\w+\.\w+"  # such as templates/index.html
MOST_BYTES_TO_READ = 2**30  # a larger input is known by its sizes and dates


def code_digest(*modules: str | Path) -> str:
    """Of these modules or scripts, and of all that they import from the package."""
    files = (m if isinstance(m, Path) else SOURCE / f"{m.replace('.', '/')}.py" for m in modules)
    return _digest(sorted(map(_content, _with_imports(files, (SOURCE,), in_package=True))))


@cache
def method_digest(file: Path) -> str:
    """Of an own method's file, and of all that it imports from outside the installed packages."""
    folders = [file.parent.resolve(), *(Path(folder).resolve() for folder in sys.path)]
    installed = [Path(prefix).resolve() for prefix in (sys.prefix, sys.base_prefix)]
    roots = tuple(f for f in folders if not any(f.is_relative_to(p / "lib") for p in installed))
    return _digest(sorted(map(_content, _with_imports([file.resolve()], roots, in_package=False))))


def file_digests(paths: Iterable[Path]) -> dict[str, str]:
    return {path.as_posix(): _content(path) for path in paths}


def _with_imports(files: Iterable[Path], roots: tuple[Path, ...], *, in_package: bool) -> set[Path]:
    found, waiting = set(), list(files)
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _needed_by(file, roots, in_package) if file.suffix == ".py" else []
    return found


@cache
def _needed_by(file: Path, roots: tuple[Path, ...], in_package: bool) -> list[Path]:
    """The modules that it imports, and the files beside it that it names, such as templates."""
    try:
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
    except SyntaxError:
        return []  # The job will say where.
    texts = (str(node.value) for node in nodes if isinstance(node, ast.Constant))
    places = [file.parent / t for t in texts if in_package and re.fullmatch(DATA_FILE, t)]
    for level, names in _imports(nodes):
        if (names[0] == "gamine") != in_package:
            continue
        for root in file.parents[level - 1 : level] if level else roots:
            # Python also runs each package around a module, but ours hold only a docstring.
            for end in [len(names)] if in_package else range(1, len(names) + 1):
                module = root.joinpath(*names[:end])
                places += [module.with_suffix(".py"), module / "__init__.py"]
    return [place for place in places if place.is_file()]


def _imports(nodes: list[ast.AST]) -> Iterator[tuple[int, list[str]]]:
    """Each name that may be a module, in parts, with the number of dots before it."""
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = node.module.split(".") if node.module else []
            yield from ((node.level, [*package, alias.name]) for alias in node.names)
            yield node.level, package or ["__init__"]


@cache
def _content(path: Path) -> str:
    if not path.exists():
        return "missing"  # Snakemake, or the job, will say so.
    states = [file.stat() for file in files_in(path)]
    if sum(state.st_size for state in states) <= MOST_BYTES_TO_READ:
        return checksum(path)[:16]
    return _digest([(state.st_size, int(state.st_mtime)) for state in states])


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]
