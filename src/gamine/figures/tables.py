"""The paper's tables. A simulated dataset says so in its name, since a CSV has no caption."""

import pandas as pd

from gamine.figures.selection import selects


def datasets(synthetic: pd.DataFrame, graphs: pd.DataFrame) -> pd.DataFrame:
    drawn = synthetic.rename(columns={"mean": "per_node"})
    given = graphs.assign(per_node=graphs.exposure / graphs.nodes)
    ranges = _named(pd.concat([drawn, given])).groupby(
        ["dataset", "d", "nodes", "edges"], sort=False
    )
    table = ranges.per_node.agg(["min", "max"]).reset_index()
    return table.rename(columns={"nodes": "n", "edges": "m", "min": "least f/n", "max": "most f/n"})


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
    return pd.DataFrame(rows, columns=["parameter", "values"])


def video_costs(categories: pd.DataFrame) -> pd.DataFrame:
    return categories.filter(regex="^category$|^c_").drop_duplicates()


def video_counts(categories: pd.DataFrame) -> pd.DataFrame:
    table = _named(categories).pivot_table(
        ["videos", "channels"], "category", "dataset", "sum", sort=False
    )
    return table.set_axis(table.columns.map(": ".join), axis=1).reset_index()


@selects(lambda graphs: graphs[graphs.kind == "video"])
def video_exposures(graphs: pd.DataFrame) -> pd.DataFrame:
    per_node = _named(graphs).assign(value=graphs.exposure / graphs.nodes)
    table = per_node.pivot_table("value", ["dataset", "d", "alpha", "shape"], "cost", sort=False)
    return table.add_prefix("c_").reset_index()


def news_counts(categories: pd.DataFrame) -> pd.DataFrame:
    keys = [*categories.filter(regex="^c_").columns, "outlets"]
    table = _named(categories).pivot_table("articles", keys, "dataset", "sum", sort=False)
    return table.add_prefix("articles: ").reset_index()


@selects(lambda graphs: graphs[graphs.kind == "news"].dropna(subset="max_segregation"))
def news_exposures(graphs: pd.DataFrame) -> pd.DataFrame:
    return _named(graphs)[
        ["dataset", "d", "cost", "exposure", "total_segregation", "max_segregation"]
    ]


def _named(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(dataset=table.dataset.mask(table.simulated, table.dataset + " (simulated)"))
