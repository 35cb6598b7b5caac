"""Show only part of a result table, so that the output names only the data that it shows."""

from collections.abc import Callable
from typing import Any, TypeVar

import pandas as pd

Function = TypeVar("Function", bound=Callable[..., Any])


def selects(select: Callable[[pd.DataFrame], pd.DataFrame]) -> Callable[[Function], Function]:
    def attach(function: Function) -> Function:
        vars(function)["select"] = select
        return function

    return attach
