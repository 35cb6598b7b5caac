"""A job's function and settings, as one parameter of its rule."""

import hashlib
import json
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from gamine.io.checksums import checksum, files_in
from gamine.replication.jobs.code import code_digest, stage_of

MOST_BYTES_TO_READ = 2**30  # a larger input is known by its sizes and dates


class Recipe(NamedTuple):
    """Snakemake records the `repr` of a tuple parameter, and reruns the job when that changes."""

    call: partial[Any]
    given: tuple[Path, ...]
    shared_name: str

    def __repr__(self) -> str:
        return "{}(settings {}, code {})".format(self.call.func.__name__, *self.digests())

    def digests(self) -> tuple[str, str]:
        """One of the settings and the given files, and one of the code.

        Stored results hold the first, so it leaves out names of functions and default values: a
        later release may change those without changing the results.
        """
        code = set()

        def plain(value: Any) -> Any:
            if isinstance(value, partial):
                return [value.func, value.args, value.keywords]
            if isinstance(value, BaseModel):
                return value.model_dump(mode="json", exclude_defaults=True)
            if isinstance(value, Path):
                return value.as_posix()
            code.add(f"{value.__name__} {code_digest(stage_of(value.__module__))}")
            return None

        settings = json.dumps([self.call, list(map(_content, self.given))], default=plain)
        return _digest(settings), _digest(str(sorted(code)))


def recipe(
    function: Callable[..., object],
    /,
    *arguments: Any,
    given: Iterable[Path] = (),
    shared_name: str = "",
    **settings: Any,
) -> Recipe:
    """`given` are the files or folders that the user supplies: their contents count as settings.

    Results name a recipe by its job's first output, or by `shared_name` if many jobs have it.
    """
    return Recipe(partial(function, *arguments, **settings), tuple(given), shared_name)


@cache
def _content(path: Path) -> object:
    if not path.exists():
        return None  # Snakemake, or the job, will say that it is missing.
    states = [file.stat() for file in files_in(path)]
    if sum(state.st_size for state in states) <= MOST_BYTES_TO_READ:
        return checksum(path)
    return [(state.st_size, int(state.st_mtime)) for state in states]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
