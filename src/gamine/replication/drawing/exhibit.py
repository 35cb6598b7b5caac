"""A figure or table as a job sees it: a function, the measures that it shows, and its files."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypedDict

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.measures.saved import data_names, load_table

# "standings" are an experiment's methods against its datasets, and "rows" are unrounded CSV.
Kind = Literal["figure", "table", "standings", "rows"]
WRITERS: dict[Kind, Call] = {
    "figure": Call("drawing.render:render_figure"),
    "table": Call("drawing.typeset:render_table"),
    "standings": Call("drawing.standings_files:render_standings"),
    "rows": Call("drawing.typeset:render_rows"),
}


class Exhibit(TypedDict):
    kind: Kind
    target: str
    heading: str
    caption: str
    paper: str  # what the paper found
    make: Call  # turns the measures into a figure, or into the table to print
    rows: str  # a pandas query for the rows that it shows; if empty, it shows all
    inputs: list[Path]
    outputs: list[Path]


class Context(NamedTuple):
    """What an exhibit needs to know of the preset."""

    roles: Mapping[str, str] = {}  # each dataset's role in the paper
    notes: Mapping[str, str] = {}  # what to say beside a dataset's name
    methods: Sequence[str] = ()  # the preset's own, in the order in which they get their colours
    style: str | None = None  # the path of a Matplotlib style file


def made_with_data_names(
    exhibit: Exhibit, context: Context, escape: Callable[[str], str] | None = None
) -> tuple[Any, str]:
    """Return the figure or table, and the names of its data.

    The exhibit's function gets the names of datasets and algorithms as `escape` returns them.
    """
    frames = list(map(load_table, exhibit["inputs"]))
    if exhibit["rows"]:
        frames = [frame.query(exhibit["rows"], engine="python") for frame in frames]
    names = data_names(frames, context.notes)
    if exhibit["kind"] == "table":
        frames = [
            frame.assign(role=frame.dataset.map(context.roles).fillna("")) for frame in frames
        ]
    if escape:
        frames = [_with_escaped_names(frame, escape) for frame in frames]
    return exhibit["make"](*frames), names


def _with_escaped_names(frame: pd.DataFrame, escape: Callable[[str], str]) -> pd.DataFrame:
    columns = frame.columns.intersection(["dataset", "algorithm"])
    return frame.assign(**{name: frame[name].map(escape, na_action="ignore") for name in columns})
