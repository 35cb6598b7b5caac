"""What the package raises and warns about."""

import re
import shlex
import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack
from typing import Any

_as_flags = False
_muted = ContextVar("muted", default=False)
_recorded: ContextVar[list[str] | None] = ContextVar("recorded", default=None)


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


def option(name: str, value: object = None) -> str:
    """Spell an option for a message: `--repeats sum` in the shell, `repeats='sum'` in Python.

    A value of `True` stands for a switch. A value in capitals, such as "COST", is a placeholder
    that the user should fill in, and is shown without quotes.
    """
    if not _as_flags:
        shown = re.sub(r"'([A-Z]{4,})'(?!\])", r"\1", repr(value))
        return name if value is None else f"{name}={shown}"
    flag = "--" + name.replace("_", "-")
    if isinstance(value, dict):
        return f"{flag} {shlex.quote(','.join(f'{key}={item}' for key, item in value.items()))}"
    if isinstance(value, list):
        # After a space, a value such as -1 would look like another flag.
        return f"{flag}{'=' if re.match(r'-.', value[0]) else ' '}{shlex.join(value)}"
    return flag if value is None or value is True else f"{flag} {shlex.quote(str(value))}"


def command(name: str) -> str:
    """Spell a command for a message: `gamine fit` in the shell, `gamine.fit` in Python."""
    return f"gamine {name}" if _as_flags else f"gamine.{name}"


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within this block, messages name the flags of the command line."""
    global _as_flags
    _as_flags = True
    try:
        yield
    finally:
        _as_flags = False


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the user's line, not at a line of this package."""
    if _muted.get():
        return
    if (texts := _recorded.get()) is not None:
        texts.append(message)
    modules = (frame.f_globals.get("__name__") for frame, _ in walk_stack(currentframe()))
    # Python drops a warning that points at a nameless module, such as a Snakefile, so skip those.
    inside = takewhile(lambda module: not module or module.startswith("gamine."), modules)
    warnings.warn(message, InputWarning, stacklevel=1 + len(list(inside)))


def recorded_warnings() -> AbstractContextManager[list[str]]:
    """Collect the warnings' texts in a list, within the block. Each is still issued as usual."""
    return setting(_recorded, [])


def no_warnings() -> AbstractContextManager[object]:
    """Mute `warn` within the block, to check an input again whose warnings the user has seen."""
    return setting(_muted, True)


@contextmanager
def setting(variable: ContextVar[Any], value: Any) -> Iterator[Any]:
    """Give a context variable this value until the block ends."""
    token = variable.set(value)
    try:
        yield value
    finally:
        variable.reset(token)
