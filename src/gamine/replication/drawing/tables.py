"""The paper's tables, with the numbers that it prints beside those of the dataset in each role.

A simulated dataset says so in its name, since a CSV has no caption.
"""

from pathlib import Path

import pandas as pd

from gamine.replication.paper import COST_FUNCTIONS, DATASETS

PAPER = "In the paper"


def datasets(graphs: pd.DataFrame, *synthetic: pd.DataFrame) -> pd.DataFrame:
    drawn = [
        table.rename(columns={"mean": "per_node"}).assign(role="synthetic") for table in synthetic
    ]
    given = graphs.assign(per_node=graphs.exposure / graphs.nodes)
    keys = ["dataset", "role", "d", "nodes", "edges"]
    ranges = _named(pd.concat([*drawn, given])).groupby(keys, sort=False).per_node
    table = ranges.agg(least="min", most="max").round(3).reset_index()
    values = {"nodes": "Nodes", "edges": "Edges", "least": "Least f/n", "most": "Greatest f/n"}
    return _side_by_side(table, "printed/table02.csv", {"d": "d"}, values)


def synthetic_parameters(synthetic: pd.DataFrame, draws: pd.DataFrame) -> pd.DataFrame:
    meanings = {
        "model": "simulated edges: uniform (SU) or homophilous (SH)",
        "d": "out-degree d",
        "nodes": "nodes n",
        "alpha": "absorption probability α",
        "shape": "shape of out-edge probabilities",
        "harmful_fraction": "fraction β of latently harmful nodes",
        "cost": "cost function: binary (B) or real-valued (R)",
    }
    rows = [
        (text, ", ".join(map(str, synthetic[name].unique()))) for name, text in meanings.items()
    ]
    betas = draws.groupby("nodes").dataset.first()
    rows += [(f"cost R of latently {nodes} nodes", beta) for nodes, beta in betas.items()]
    return pd.DataFrame(rows, columns=["Parameter", "Values"])


def video_costs(categories: pd.DataFrame) -> pd.DataFrame:
    return categories.filter(regex="^category$|^c_").drop_duplicates().rename(columns=_heading)


def video_counts(categories: pd.DataFrame) -> pd.DataFrame:
    counts = {"videos": "videos", "channels": "channels"}
    if not categories.channels.any():
        counts = {"videos": "items"}
    return _by_dataset(categories, "printed/table08.csv", ["category"], counts)


def video_exposures(graphs: pd.DataFrame) -> pd.DataFrame:
    keys = {"d": "d", "alpha": "α", "shape": "Shape"}
    per_node = _named(graphs).assign(value=(graphs.exposure / graphs.nodes).round(3))
    table = per_node.pivot_table("value", ["dataset", "role", *keys], "cost", sort=False)
    costs = {cost: f"Cost {cost}" for cost in table.columns}
    return _side_by_side(table.reset_index(), "printed/table09.csv", keys, costs)


def news_counts(categories: pd.DataFrame) -> pd.DataFrame:
    costs, printed = [f"c_{cost}" for cost in COST_FUNCTIONS], "printed/table10.csv"
    categories = categories.round(3)
    table = _by_dataset(categories, printed, costs, {"articles": "articles"})
    for place, (name, source) in enumerate((("", categories), (", paper", _printed(printed)))):
        outlets = source.groupby(costs).outlets.max().astype("Int64")
        counts = outlets.reindex(pd.MultiIndex.from_frame(table.iloc[:, : len(costs)]))
        table.insert(len(costs) + place, f"Outlets{name}", counts.set_axis(table.index))
    return table


def news_exposures(graphs: pd.DataFrame) -> pd.DataFrame:
    values = {
        "exposure": "Exposure",
        "total_segregation": "Total segregation",
        "max_segregation": "Maximum segregation",
    }
    table = _named(graphs).round(dict(zip(values, (0, 0, 2), strict=True)))
    return _side_by_side(table, "printed/table11.csv", {"d": "d", "cost": "Cost"}, values)


def mms_progress(runs: pd.DataFrame) -> pd.DataFrame:
    """Give each dataset and q a row, and each cost and μ a column."""
    mus = runs.algorithm.str.removeprefix("mms-")
    columns = runs.cost + (", μ = " + mus).where(
        mus.groupby(runs.cost).transform("nunique") > 1, ""
    )
    runs = (
        _named(runs).assign(column=columns).rename(columns={"dataset": "Dataset", "quality": "q"})
    )
    table = runs.pivot_table("rewirings", ["Dataset", "q"], "column", sort=False)
    return table.astype("Int64").reset_index()


def _side_by_side(
    ours: pd.DataFrame, printed: str, keys: dict[str, str], values: dict[str, str]
) -> pd.DataFrame:
    """The paper's value follows each of ours. `keys` and `values` give the columns' headings."""
    theirs = _printed(printed).astype({"d": ours.d.dtype})
    table = ours.merge(theirs, "left", ["role", *keys], suffixes=("", ", paper"))
    table[PAPER] = table.role.map(DATASETS)
    headings = {"dataset": "Dataset", PAPER: PAPER} | keys
    for name, heading in values.items():
        headings |= {name: heading, f"{name}, paper": f"{heading}, paper"}
    return table.filter(list(headings)).dropna(axis=1, how="all").rename(columns=headings)


def _by_dataset(
    ours: pd.DataFrame, printed: str, keys: list[str], counts: dict[str, str]
) -> pd.DataFrame:
    """A column for each count and dataset, followed by the paper's column for the same role."""
    paper, columns = _printed(printed), {}
    for count, noun in counts.items():
        for (dataset, role), rows in _named(ours).groupby(["dataset", "role"], sort=False):
            columns[f"{dataset}: {noun}"] = rows.set_index(keys)[count]
            if len(rows := paper[paper.role == role]):
                columns[f"{DATASETS[str(role)]} (paper): {noun}"] = rows.set_index(keys)[count]
    return pd.concat(columns, axis=1).astype("Int64").reset_index().rename(columns=_heading)


def _printed(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).parent / name)


def _heading(column: str) -> str:
    return (
        f"Cost {column[2:]}"
        if column.startswith("c_")
        else {"category": "Category"}.get(column, column)
    )


def _named(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(dataset=table.dataset.mask(table.simulated, table.dataset + " (simulated)"))
