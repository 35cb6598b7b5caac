"""What the package raises, warns about, and notes about its input."""

import json
import re
import shlex
import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack
from typing import Any, Literal

Spelling = Literal["python", "shell", "preset"]

_spelling: Spelling = "python"
is_muted = ContextVar("is_muted", default=False)
_recorded: ContextVar[list[str] | None] = ContextVar("recorded", default=None)
_notes: ContextVar["Notes | None"] = ContextVar("notes", default=None)


class InputError(ValueError):
    """The input cannot be used; the message says where and why."""


class InputWarning(UserWarning):
    """The result is right, but there is something that its reader should know."""


class ConvergenceError(ArithmeticError):
    """A linear solve missed its tolerance, so there is no result to trust."""


class Notes(dict[str, list[str]]):
    """Facts about how the input was read, by the name of their table."""

    def sentences(self) -> list[str]:
        return [f"{origin}: {'; '.join(facts)}." for origin, facts in self.items()]


def examples(values: Sequence[object], most: int = 3) -> str:
    """The first few values, quoted, for a message."""
    listed = ", ".join(map(repr, values[:most]))
    return f"{listed}, ..." if len(values) > most else listed


def option(name: str, value: object = None) -> str:
    """Spell an option for a message: as `--repeats sum`, `repeats='sum'` or `repeats: "sum"`.

    A value of `True` stands for a switch. A value in capitals, such as "COST", is a placeholder
    that the user should fill in, and is shown without quotes.
    """
    if _spelling == "preset":
        shown = re.sub(r'"([A-Z]{4,})"(?!\])', r"\1", json.dumps(value, ensure_ascii=False))
        return f"`{name}`" if value is None else f"`{name}: {shown}`"
    if _spelling == "python":
        shown = re.sub(r"'([A-Z]{4,})'(?!\])", r"\1", repr(value))
        return name if value is None else f"{name}={shown}"
    flag = "--" + name.replace("_", "-")
    if isinstance(value, dict):
        # Without quotes, a name that is a number would stand for a position.
        items = {k: f'"{v}"' if isinstance(v, str) and v.isdigit() else v for k, v in value.items()}
        return f"{flag} {shlex.quote(','.join(f'{key}={item}' for key, item in items.items()))}"
    if isinstance(value, list):
        # After a space, a value such as -1 would look like another flag.
        return " ".join(f"{flag}{'=' if re.match('-.', v) else ' '}{shlex.quote(v)}" for v in value)
    return flag if value is None or value is True else f"{flag} {shlex.quote(str(value))}"


@contextmanager
def spelling_options(spelling: Spelling) -> Iterator[None]:
    """Within this block, messages spell options as the shell, or as a preset, takes them."""
    global _spelling
    _spelling = spelling
    try:
        yield
    finally:
        _spelling = "python"


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the user's line, not at a line of this package."""
    if is_muted.get():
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


def note(origin: str, fact: str) -> None:
    """Add a fact about the table `origin` to the line that says what was read."""
    notes = _notes.get()
    if notes is not None and fact not in notes.get(origin, ()) and not is_muted.get():
        notes.setdefault(origin, []).append(fact)


def recorded_notes() -> AbstractContextManager[Notes]:
    """Collect what `note` is told within the block."""
    return setting(_notes, Notes())


def muted() -> AbstractContextManager[object]:
    """Drop warnings, notes and doubts within the block, to check an input for a second time."""
    return setting(is_muted, True)


@contextmanager
def setting(variable: ContextVar[Any], value: Any) -> Iterator[Any]:
    """Give a context variable this value until the block ends."""
    token = variable.set(value)
    try:
        yield value
    finally:
        variable.reset(token)
