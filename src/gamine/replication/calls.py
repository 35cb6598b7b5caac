"""Name a function together with its arguments, so that only the job that calls it imports it."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

PACKAGE = "gamine.replication."


@dataclass(init=False)
class Call:
    """A function and keyword arguments for it, which must be plain values.

    The function is given by its path within this package, such as "drawing.curves:by_panel". One
    that the declaring module defines or imports anyway may be given as itself.
    """

    path: str
    arguments: dict[str, Any]

    def __init__(self, function: str | Callable[..., Any], /, **arguments: Any) -> None:
        if not isinstance(function, str):
            function = f"{function.__module__.removeprefix(PACKAGE)}:{function.__name__}"
        self.path, self.arguments = function, arguments

    @property
    def module(self) -> str:
        return PACKAGE + self.path.partition(":")[0]

    @property
    def function(self) -> Callable[..., Any]:
        return resolve_name(PACKAGE + self.path)

    def __call__(self, *positional: Any, **further: Any) -> Any:
        return self.function(*positional, **self.arguments, **further)
