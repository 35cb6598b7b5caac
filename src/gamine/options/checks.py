"""The checks that options of every kind share."""

from numbers import Integral, Real
from typing import Any, get_args

from gamine.errors import InputError


def require_count(name: str, value: object, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")


def require_choice(name: str, value: object, choices: Any) -> None:
    """Refuse a value that is not among the `choices`, which are a list or a `Literal` type."""
    if value not in (names := get_args(choices) or choices):
        raise InputError(f"{name} must be one of {', '.join(names)}, not {value!r}")


def require_fraction(name: str, value: float, *, allow_zero: bool) -> None:
    if not isinstance(value, Real) or not 0 <= value <= 1 or (value == 0 and not allow_zero):
        raise InputError(f"{name} must be in {'[' if allow_zero else '('}0, 1], not {value!r}")


def require_number(name: str, value: float, most: float) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= value <= most:
        raise InputError(f"{name} must be a number from 0 to {most:g}, not {value!r}")


def require_heading(name: str, heading: object) -> None:
    if not isinstance(heading, str) and not (isinstance(heading, int) and heading > 0):
        raise InputError(f"{name} needs a name or a position from 1, not {heading!r}")
