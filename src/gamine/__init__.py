"""Reduce exposure to harmful content in recommendation graphs by rewiring a few edges.

Start with `rewire`. The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gamine.errors import ConvergenceError, InputError, InputWarning
from gamine.version import __version__ as __version__

if TYPE_CHECKING:
    from gamine.api.auditing import Audit, audit
    from gamine.api.demotion import Demotion, demote
    from gamine.api.fitting import Fit, fit
    from gamine.api.measuring import Deletion, Edited, Insertion, edit, exposure
    from gamine.api.planning import evaluate, rewire
    from gamine.api.result import Result
    from gamine.api.scoring import Lists, lists, relevance
    from gamine.task import Rewiring, Task

__all__ = [
    "Audit",
    "ConvergenceError",
    "Deletion",
    "Demotion",
    "Edited",
    "Fit",
    "InputError",
    "InputWarning",
    "Insertion",
    "Lists",
    "Result",
    "Rewiring",
    "Task",
    "audit",
    "demote",
    "edit",
    "evaluate",
    "exposure",
    "fit",
    "lists",
    "relevance",
    "rewire",
]
_MODULES = {
    "api.auditing": ("Audit", "audit"),
    "api.demotion": ("Demotion", "demote"),
    "api.fitting": ("Fit", "fit"),
    "api.measuring": ("Deletion", "Edited", "Insertion", "edit", "exposure"),
    "api.planning": ("evaluate", "rewire"),
    "api.result": ("Result",),
    "api.scoring": ("Lists", "lists", "relevance"),
    "task": ("Rewiring", "Task"),
}


def __getattr__(name: str) -> Any:
    # Loaded on first use: `gamine --help` and the pipeline's jobs should not wait for pandas.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"gamine.{module}"), name)
    raise AttributeError(f"module 'gamine' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
