"""What the package raises and warns about."""

import warnings
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack


class InputError(ValueError):
    """The input cannot be used; the message says where and why."""


class InputWarning(UserWarning):
    """The input can be used, but perhaps not as its author expects."""


class ConvergenceError(ArithmeticError):
    """A linear solve missed its tolerance, so there is no result to trust."""


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the user's line, not at a line of this package."""
    modules = (frame.f_globals.get("__name__") for frame, _ in walk_stack(currentframe()))
    # Python drops a warning that points at a nameless module, such as a Snakefile, so skip those.
    inside = takewhile(lambda module: not module or module.startswith("gamine."), modules)
    warnings.warn(message, InputWarning, stacklevel=1 + len(list(inside)))
