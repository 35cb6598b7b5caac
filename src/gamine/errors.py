"""What the package raises and warns about."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack
from typing import Any


class InputError(ValueError):
    """The input cannot be used; the message says where and why."""


class InputWarning(UserWarning):
    """The input can be used, but perhaps not as its author expects."""


class ConvergenceError(ArithmeticError):
    """A linear solve missed its tolerance, so there is no result to trust."""


def examples(values: Sequence[object], most: int = 3) -> str:
    """The first few values, quoted, for a message."""
    listed = ", ".join(map(repr, values[:most]))
    return f"{listed}, ..." if len(values) > most else listed


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the user's line, not at a line of this package."""
    modules = (frame.f_globals.get("__name__") for frame, _ in walk_stack(currentframe()))
    # Python drops a warning that points at a nameless module, such as a Snakefile, so skip those.
    inside = takewhile(lambda module: not module or module.startswith("gamine."), modules)
    warnings.warn(message, InputWarning, stacklevel=1 + len(list(inside)))


@contextmanager
def recorded_warnings() -> Iterator[list[str]]:
    """A list that collects the text of each warning, which is still shown as usual."""
    texts: list[str] = []
    show = warnings.showwarning

    def record(message: Warning | str, *details: Any) -> None:
        texts.append(str(message))
        show(message, *details)

    warnings.showwarning = record  # type: ignore[assignment]
    try:
        yield texts
    finally:
        warnings.showwarning = show


def no_warnings() -> AbstractContextManager[object]:
    """For a second look at an input, whose warnings the user has seen."""
    return warnings.catch_warnings(action="ignore", category=InputWarning)
