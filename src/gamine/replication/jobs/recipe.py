"""A function of the package with its settings, as a parameter of a Snakemake rule."""

import dataclasses
import hashlib
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from gamine.replication.jobs.code import SOURCE_ROOT, digest, source_files

RUNNER = SOURCE_ROOT / "gamine/replication/jobs/process.py"


class Step(NamedTuple):
    """Snakemake reruns a job when the `repr` of a parameter changes, provided that is a tuple.

    This one's covers the settings, and the source of every function among them.
    """

    call: partial[Any]

    def __repr__(self) -> str:
        text, sources = self._contents()
        settings = hashlib.sha256(text.encode()).hexdigest()[:16]
        return f"{self.call.func.__name__}(settings {settings}, code {digest([*sources, RUNNER])})"

    @property
    def sources(self) -> list[Path]:
        return self._contents()[1]

    def _contents(self) -> tuple[str, list[Path]]:
        modules = []

        def plain(value: Any) -> Any:
            if isinstance(value, partial):
                return [value.func, value.args, value.keywords]
            if isinstance(value, BaseModel):
                return value.model_dump(mode="json")
            if isinstance(value, Path):
                return value.as_posix()
            if callable(value):
                owner = getattr(value, "__self__", value)  # an inherited method counts as its class
                modules.append(owner.__module__)
                return [owner.__qualname__, value.__name__]
            return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}

        return json.dumps(self.call, default=plain), source_files(modules)


def step(function: Callable[..., object], /, *arguments: Any, **settings: Any) -> Step:
    return Step(partial(function, *arguments, **settings))
