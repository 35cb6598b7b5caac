"""A figure or table as a job sees it: a function, the measures that it shows, and its files."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np
import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.methods import with_seed
from gamine.replication.degrees import WEIGHTED
from gamine.replication.drawing.names import describe_setting
from gamine.replication.measures.saved import data_names, load_table

# "standings" are an experiment's methods against its datasets, and "rows" are unrounded CSV.
Kind = Literal["figure", "table", "standings", "rows"]
WRITERS: dict[Kind, Call] = {
    "figure": Call("drawing.render:render_figure"),
    "table": Call("drawing.typeset:render_table"),
    "standings": Call("drawing.standings_files:render_standings"),
    "rows": Call("drawing.typeset:render_rows"),
}
CAPTIONED = ["quality", "d", "alpha", "shape", "cost"]


class Exhibit(TypedDict):
    kind: Kind
    target: str
    heading: str
    title: str
    caption: str  # sentences on how to read it
    setting: str  # beyond the settings that all its rows share
    remarks: list[str]  # sentences on what stands in for the paper's data
    paper: str  # what the paper found
    make: Call  # turns the measures into a figure, or into the table to print
    rows: str  # a pandas query for the rows that it shows; if empty, it shows all
    numbers: Call | None  # reduces each measure to what is drawn
    inputs: list[Path]
    outputs: list[Path]


class Context(NamedTuple):
    """What an exhibit needs to know of the preset."""

    roles: Mapping[str, str] = {}  # each dataset's role in the paper
    notes: Mapping[str, str] = {}  # what to say beside a dataset's name
    methods: Sequence[str] = ()  # the preset's own, in the order in which they get their colours
    labels: Mapping[str, str] = {}  # of those methods that have one
    style: str | None = None  # the path of a Matplotlib style file
    cells: Mapping[str, Any] = {}  # the arguments of `with_cells`


class Content(NamedTuple):
    """The numbers that an exhibit shows, and the words that follow from them."""

    tables: list[pd.DataFrame]
    title: str  # with the settings that all rows share
    data: str  # sentences that name the datasets, and say what stands in for the paper's
    simulated: str  # the mark that the picture gets, if any of its data is simulated


def content_of(exhibit: Exhibit, context: Context) -> Content:
    tables = list(map(load_table, exhibit["inputs"]))
    if exhibit["kind"] == "table":
        tables = [t.assign(role=t.dataset.map(context.roles).fillna("")) for t in tables]
    if exhibit["rows"]:
        tables = [table.query(exhibit["rows"], engine="python") for table in tables]
    data = " ".join([f"Data: {data_names(tables, context.notes)}.", *exhibit["remarks"]])
    mark = _mark_of_simulation(tables)
    if reduce := exhibit["numbers"]:
        tables = list(map(reduce, tables))
    setting = ", ".join(filter(None, [describe_setting(_shared(tables)), exhibit["setting"]]))
    return Content(tables, exhibit["title"] + (setting and f" ({setting})"), data, mark)


def caption_of(exhibit: Exhibit, content: Content) -> str:
    """Return the whole caption, as the page, the gallery and Snakemake's report show it."""
    title = content.title + ("" if content.title.endswith("?") else ".")
    return " ".join(filter(None, [title, exhibit["caption"], content.data]))


def caption_as_rst(exhibit: Exhibit, context: Mapping[str, Any]) -> str:
    caption = caption_of(exhibit, content_of(exhibit, Context(**context)))
    return re.sub(r"[\\*`_|<\[]", r"\\\g<0>", f"{exhibit['heading']}. {caption}")


def _mark_of_simulation(tables: list[pd.DataFrame]) -> str:
    rows = pd.concat([table[["dataset", "simulated"]] for table in tables]).drop_duplicates()
    names = rows.dataset[rows.simulated.astype(bool)]
    if len(names) == len(rows):
        return "Simulated data"
    return f"Simulated: {', '.join(names)}" if len(names) else ""


def _shared(tables: list[pd.DataFrame]) -> dict[str, Any]:
    """Return the settings that have one value in all rows."""
    rows = pd.concat([table.filter(CAPTIONED).drop_duplicates() for table in tables])
    values = {name: rows[name].unique() for name in CAPTIONED if name in rows}
    return {name: v[0] for name, v in values.items() if len(v) == 1 and pd.notna(v[0])}


def with_cells(table: pd.DataFrame, folder: str, budget: int, seed: int) -> pd.DataFrame:
    """If the rows come from cells, add the column `cell` with their paths.

    `folder` holds the preset's cells. The preset's `budget` and `seed` are in no path.
    """
    if "stop_reason" not in table:
        return table
    runs = table.filter([*Cell("").coordinates, "budget", "seed"])

    def path(run: dict[Any, Any]) -> str:
        run["algorithm"] = with_seed(run["algorithm"], run.pop("seed", seed) - seed)
        run["shape"] = Cell.shape if run["shape"] == WEIGHTED else run["shape"]
        run["budget"] = None if run["budget"] == budget else run["budget"]
        return f"{folder}/{Cell(**run).name}.json"

    paths = np.array(list(map(path, runs.drop_duplicates().to_dict("records"))))
    return table.assign(cell=paths[runs.groupby(list(runs), sort=False).ngroup()])
