"""Counts by channel category and by kind of outlet."""

from collections.abc import Iterator

import pandas as pd

from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.store import Folders, categories_in, each_dataset, items_in


def edges_between(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield the share of edges from each category to each, and the source's mean cost R1."""
    for folder, (keys, dataset) in zip(folders, each_dataset(folders), strict=True):
        cost, d = dataset.cost_for("R1"), dataset.usual_degree
        categories = categories_in(folder, dataset, cost)
        graph = dataset.graph(d, Cell.alpha, Cell.shape)
        ends = pd.DataFrame(
            {"source": categories[graph.sources], "target": categories[graph.targets]}
        )
        shares = ends.value_counts(normalize=True, sort=False).rename("share").reset_index()
        harm = pd.Series(dataset.costs[cost]).groupby(categories).mean()
        yield shares.assign(source_cost=shares.source.map(harm), **keys, d=d, cost=cost)


def video_counts(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield each video category's costs, and its numbers of videos and channels."""
    for folder, (keys, dataset) in zip(folders, each_dataset(folders), strict=True):
        items = items_in(folder)
        named = items[items.publisher != ""]
        table = pd.DataFrame(dataset.record["parameters"]["costs"]).T.add_prefix("c_")
        table["videos"] = items.category.value_counts()
        table["channels"] = named.groupby("category").publisher.nunique()
        table = table.fillna(0).astype({"videos": int, "channels": int})
        yield table.rename_axis("category").reset_index().assign(**keys)


def news_counts(folders: Folders) -> Iterator[pd.DataFrame]:
    """Yield the numbers of fully labelled outlets and of articles, by combination of costs."""
    for keys, dataset in each_dataset(folders):
        outlets = pd.DataFrame(dataset.record["outlets"]).rename(columns={"count": "outlets"})
        articles = pd.DataFrame(dataset.costs).value_counts().rename("articles").reset_index()
        table = outlets.merge(articles, how="left").fillna(0).astype({"articles": int})
        yield table.rename(columns={name: f"c_{name}" for name in dataset.costs}).assign(**keys)
