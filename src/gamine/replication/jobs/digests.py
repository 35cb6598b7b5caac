"""Compute digests of code and of users' files. As a rule's parameters, they make edits rerun jobs.

A digest depends on contents, not on folders or dates (except for very large inputs). So moving the
project or checking it out reruns nothing, and an edited file with an old date is still noticed. A
digest of code leaves out comments, docstrings and layout, and covers the versions of the libraries
that the code imports.
"""

import ast
import hashlib
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from gamine.io.checksums import checksum, files_in
from gamine.options.algorithms import ALGORITHMS
from gamine.replication.studies import in_order

SOURCE = Path(__file__).parents[3]
DATA_FILE = re.compile(r"""['"](\w+/\w+\.\w+)['"]""")  # such as "templates/index.html"
PUBLIC_NAME = re.compile(r"(?<![\w.])gamine\.(\w+)\(")  # a call such as gamine.rewire(...)
MOST_BYTES_TO_READ = 2**30  # A larger input is digested by its files' sizes and dates.
# These modules import others by their names, which no import statement shows.
IMPORTED_BY_NAME = {
    "gamine/algorithms/rewire.py": [
        f"gamine.algorithms.{entry.search.partition(':')[0]}" for entry in ALGORITHMS.values()
    ],
    "gamine/replication/studies/in_order.py": in_order.MODULES,
}
# Every job imports this module, but it changes no result.
WORKAROUNDS = Path(__file__).with_name("workarounds.py")
# A new version of these libraries changes no result.
WITHOUT_EFFECT = {"click", "huggingface_hub", "pydantic", "snakemake", "threadpoolctl", "tqdm"}
# These libraries leave their computing to others, which our code does not import.
WORKING_FOR = {
    "sentence_transformers": {"tokenizers", "torch", "transformers"},
    "numba": {"llvmlite"},
}

Import = tuple[int, list[str]]  # the number of leading dots, and the parts of the name


class Code(NamedTuple):
    """What a file contributes to a digest, and which other files it leads to."""

    digest: str
    imports: list[Import]  # every imported name that may be a module
    data_files: list[str]  # string literals that may name a file beside it


@cache
def code_digest(*modules: str | Path) -> str:
    """Digest these modules or scripts, and all that they import from the package."""
    files = (module if isinstance(module, Path) else _file_of(module) for module in modules)
    return _digest_with_needs(files, _needed_from_package)


@cache
def method_digest(file: Path) -> str:
    """Digest an own method's file, and all that it imports from outside the installed packages."""
    folders = [file.parent.resolve(), *(Path(folder).resolve() for folder in sys.path)]
    installed = [Path(prefix).resolve() for prefix in (sys.prefix, sys.base_prefix)]
    roots = tuple(f for f in folders if not any(f.is_relative_to(p / "lib") for p in installed))
    return _digest_with_needs([file.resolve()], partial(_needed_by_method, roots))


def file_digests(paths: Iterable[Path]) -> dict[str, str]:
    """Digest the contents of each file or folder."""
    return {path.as_posix(): file_digest(path) for path in paths}


def _digest_with_needs(files: Iterable[Path], needed_by: Callable[[Path], Iterable[Path]]) -> str:
    """Digest the files, and every file that `needed_by` leads to directly or indirectly."""
    reached, waiting = set(), list(files)
    while waiting:
        if (file := waiting.pop()) not in reached:
            reached.add(file)
            waiting += needed_by(file)
    imports = (name for file in reached for name in _code(file).imports)
    libraries = {names[0] for level, names in imports if not level}
    libraries -= {"gamine", *sys.stdlib_module_names, *WITHOUT_EFFECT}
    libraries |= {other for name in libraries for other in WORKING_FOR.get(name, ())}
    code = sorted((file.name, _code(file).digest) for file in reached)
    return digest([code, [(name, _versions(name)) for name in sorted(libraries)]])


@cache
def _versions(library: str) -> list[str]:
    """Return the versions of what is installed under this name for imports, if anything is."""
    try:
        return [metadata.version(library)]
    except metadata.PackageNotFoundError:
        # This search is slow, but it finds that `sklearn` is scikit-learn.
        return sorted(map(metadata.version, _distributions().get(library, [])))


_distributions = cache(metadata.packages_distributions)


def _file_of(module: str) -> Path:
    return SOURCE / f"{module.replace('.', '/')}.py"


@cache
def _needed_from_package(file: Path) -> list[Path]:
    """List the modules that a file imports, and the files that it names, such as templates."""
    code = _code(file)
    # Python also runs each package around a module, but ours hold only a docstring.
    modules = (SOURCE.joinpath(*names) for _, names in code.imports if names[0] == "gamine")
    data_files = filter(Path.is_file, (file.parent / name for name in code.data_files))
    sources = (source for module in modules for source in _sources_of(module))
    by_name = IMPORTED_BY_NAME.get(file.as_posix().removeprefix(f"{SOURCE.as_posix()}/"), [])
    return [*data_files, *(set(sources) - {WORKAROUNDS}), *map(_file_of, by_name)]


def _needed_by_method(roots: tuple[Path, ...], file: Path) -> Iterator[Path]:
    """List the modules that a method's file imports, and the packages around them."""
    if file.is_relative_to(SOURCE / "gamine"):
        yield from _needed_from_package(file)
        return
    for level, names in _code(file).imports:
        if level or names[0] != "gamine":
            for root in file.parents[level - 1 : level] if level else roots:
                for end in range(1, len(names) + 1):
                    yield from _sources_of(root.joinpath(*names[:end]))
        elif names[1:] and names[1] not in ("Task", "Rewiring"):
            # The package loads a public function, such as `gamine.rewire`, from its folder `api`.
            modules = [*_sources_of(SOURCE.joinpath(*names))]
            yield from modules or SOURCE.glob("gamine/api/*.py")


def _sources_of(module: Path) -> Iterator[Path]:
    return filter(Path.is_file, [module.with_suffix(".py"), module / "__init__.py"])


@cache
def _code(file: Path) -> Code:
    """Read a file's digest and dependencies. Of Python code, only the syntax tree is digested."""
    if file.suffix != ".py":
        return Code(file_digest(file), [], [])
    source = file.read_bytes()
    try:
        tree = ast.parse(source)
    except SyntaxError:
        return Code(file_digest(file), [], [])  # The job will report the line.
    nodes = list(_statements(tree))
    # Code that reads its own docstrings depends on them.
    if b"__doc__" not in source:
        _remove_docstrings(nodes)
    # Unlike `ast.dump`, `ast.unparse` gives much the same text in every version of Python.
    text = ast.unparse(tree)
    used = [(0, ["gamine", name]) for name in PUBLIC_NAME.findall(text)]
    return Code(digest(text), [*_imports(nodes), *used], DATA_FILE.findall(text))


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the node and all statements within it. Skipping expressions saves most of the time."""
    yield node
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, block, ()):
            yield from _statements(child)


def _remove_docstrings(nodes: list[ast.AST]) -> None:
    """Remove each statement that is only a literal, wherever it stands, since it does nothing."""
    for node in nodes:
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [
                statement
                for statement in body
                if not (
                    isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
                )
            ]


def _imports(nodes: list[ast.AST]) -> Iterator[Import]:
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = node.module.split(".") if node.module else []
            yield from ((node.level, [*package, alias.name]) for alias in node.names)
            yield node.level, package or ["__init__"]


@cache
def file_digest(path: Path) -> str:
    """Digest the bytes of a file or folder, or its sizes and dates if it is very large."""
    if not path.exists():
        return "missing"  # Snakemake, or the job, will say so.
    states = [file.stat() for file in files_in(path)]
    if sum(state.st_size for state in states) <= MOST_BYTES_TO_READ:
        return checksum(path)[:16]
    return digest([(state.st_size, int(state.st_mtime)) for state in states])


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]
