"""Digests of code and of users' files. As parameters of a rule, they make an edit rerun its jobs.

They cover no folder and no date, so a move or a checkout changes nothing, and an old date hides
nothing.
"""

import ast
import hashlib
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path

from gamine.io.checksums import checksum, files_in

SOURCE = Path(__file__).parents[3]
DATA_FILE = r"\w+/\w+\.\w+"  # such as templates/index.html
MOST_BYTES_TO_READ = 2**30  # a larger input is known by its sizes and dates


def code_digest(*modules: str | Path) -> str:
    """Of these modules or scripts, and of all that they import from the package."""
    files = (m if isinstance(m, Path) else SOURCE / f"{m.replace('.', '/')}.py" for m in modules)
    return _digest_with_needs(files, _needed_from_package)


@cache
def method_digest(file: Path) -> str:
    """Of an own method's file, and of all that it imports from outside the installed packages."""
    folders = [file.parent.resolve(), *(Path(folder).resolve() for folder in sys.path)]
    installed = [Path(prefix).resolve() for prefix in (sys.prefix, sys.base_prefix)]
    roots = tuple(f for f in folders if not any(f.is_relative_to(p / "lib") for p in installed))
    return _digest_with_needs([file.resolve()], partial(_needed_by_method, roots))


def file_digests(paths: Iterable[Path]) -> dict[str, str]:
    return {path.as_posix(): _content(path) for path in paths}


def _digest_with_needs(files: Iterable[Path], needed_by: Callable[[Path], Iterable[Path]]) -> str:
    found, waiting = set(), list(files)
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += filter(Path.is_file, needed_by(file)) if file.suffix == ".py" else []
    return _digest(sorted((file.name, _content(file)) for file in found))


@cache
def _needed_from_package(file: Path) -> list[Path]:
    """The modules that it imports, and the files beside it that it names, such as templates."""
    nodes = _syntax(file)
    texts = (str(node.value) for node in nodes if isinstance(node, ast.Constant))
    places = [file.parent / text for text in texts if re.fullmatch(DATA_FILE, text)]
    # Python also runs each package around a module, but ours hold only a docstring.
    modules = (SOURCE.joinpath(*names) for _, names in _imports(nodes) if names[0] == "gamine")
    return places + [place for module in modules for place in _files_of(module)]


def _needed_by_method(roots: tuple[Path, ...], file: Path) -> Iterator[Path]:
    """The modules that it imports from outside gamine, and the packages around them."""
    for level, names in _imports(_syntax(file)):
        if names[0] != "gamine":
            for root in file.parents[level - 1 : level] if level else roots:
                for end in range(1, len(names) + 1):
                    yield from _files_of(root.joinpath(*names[:end]))


def _files_of(module: Path) -> list[Path]:
    return [module.with_suffix(".py"), module / "__init__.py"]


def _syntax(file: Path) -> list[ast.AST]:
    try:
        return list(ast.walk(ast.parse(file.read_bytes())))
    except SyntaxError:
        return []  # The job will say where.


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
