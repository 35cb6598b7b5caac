"""A figure or table as a job sees it: a function, the measures that it shows, and its files."""

from collections.abc import Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, TypedDict

from gamine.replication.experiments.saved import data_names, load_table


class Exhibit(TypedDict):
    target: str
    heading: str
    caption: str
    paper: str  # what the paper found
    function: str  # as module:name; it turns the measures into a figure, or into the table to print
    rows: str  # a pandas query for the rows that it shows; if empty, it shows all
    inputs: list[Path]
    outputs: list[Path]


def made_with_data_names(
    exhibit: Exhibit, roles: dict[str, str] | None = None, notes: Mapping[str, str] | None = None
) -> tuple[Any, str]:
    """The figure or table, and the names of its data. `roles` adds each dataset's role."""
    frames = list(map(load_table, exhibit["inputs"]))
    if exhibit["rows"]:
        frames = [frame.query(exhibit["rows"], engine="python") for frame in frames]
    if roles is not None:
        frames = [frame.assign(role=frame.dataset.map(roles).fillna("")) for frame in frames]
    return resolve_name(exhibit["function"])(*frames), data_names(frames, notes or {})
