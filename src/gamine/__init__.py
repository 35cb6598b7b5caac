"""Reduce exposure to harmful content in recommendation graphs by rewiring a few edges.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gamine.errors import ConvergenceError, InputError, InputWarning

if TYPE_CHECKING:
    from gamine.api import (
        Deletion,
        Edited,
        Insertion,
        Lists,
        Result,
        edit,
        evaluate,
        exposure,
        lists,
        relevance,
        rewire,
    )
    from gamine.task import Rewiring, Task

__version__ = "0.2.0"
__all__ = [
    "ConvergenceError",
    "Deletion",
    "Edited",
    "InputError",
    "InputWarning",
    "Insertion",
    "Lists",
    "Result",
    "Rewiring",
    "Task",
    "edit",
    "evaluate",
    "exposure",
    "lists",
    "relevance",
    "rewire",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use: `gamine --help` and the pipeline's jobs should not wait for pandas.
    if name not in __all__:
        raise AttributeError(f"module 'gamine' has no attribute {name!r}")
    return getattr(
        import_module("gamine.task" if name in ("Rewiring", "Task") else "gamine.api"), name
    )


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
