"""Hand an output the part of its result tables that it shows, so that it names only that data."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from gamine.replication.experiments.saved import data_names, load_table

Maker = Callable[..., Any]  # from result tables to a figure, or to the table to print
Function = TypeVar("Function", bound=Maker)


def selects(select: Callable[[pd.DataFrame], pd.DataFrame]) -> Callable[[Function], Function]:
    """Decorate a maker, so that each of its tables passes through `select` first."""

    def attach(function: Function) -> Function:
        vars(function)["select"] = select
        return function

    return attach


def made_with_data_names(
    function: Maker,
    tables: list[Path],
    roles: dict[str, str] | None = None,
    notes: Mapping[str, str] | None = None,
) -> tuple[Any, str]:
    """The output, and the names of its data. `roles` adds a column with each dataset's role."""
    select = getattr(function, "select", lambda table: table)
    frames = [select(load_table(path)) for path in tables]
    if roles is not None:
        frames = [frame.assign(role=frame.dataset.map(roles).fillna("")) for frame in frames]
    return function(*frames), data_names(frames, notes or {})
