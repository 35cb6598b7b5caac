"""Give each video its category and costs.

This is a separate job from ranking, so that a change of costs does not repeat the slow ranking.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.errors import InputError
from gamine.io.checksums import checksums
from gamine.io.columns import header_key
from gamine.io.records import Record, read_record
from gamine.replication.datasets.specs import Video
from gamine.replication.datasets.starts import read_starts, starts_among
from gamine.replication.datasets.store import save_items
from gamine.replication.datasets.video.log import video_table
from gamine.replication.stored import read_stored

CATEGORY_ALIASES = {"intellectual_dark_web": "IDW", "i.d.w.": "IDW"}


def assign_costs(spec: Video, videos: Path, record: Path, folder: Path) -> None:
    """Save a dataset's items and costs. `videos` and `record` are files from `filter_log`."""
    items = read_stored(pd.read_parquet, videos, columns=["id", "publisher", "views"])
    items.insert(2, "category", categories_by_id(spec)[items.id].to_numpy())
    by_category = pd.DataFrame(spec.costs).T
    by_item = by_category.loc[items.category].to_numpy(float)
    if spec.harm_share is not None:
        by_item = thinned(by_item, spec.harm_share, spec.als.seed)
    costs = dict(zip(by_category.columns, by_item.T, strict=True))
    origin: Record = {"simulated": spec.simulated, "parameters": spec.model_dump(mode="json")}
    origin |= read_stored(read_record, record)
    if isinstance(spec.start, Path):
        origin["inputs"] |= checksums([spec.start])
    save_items(folder, items, costs, origin, start=_start(spec, items.id))


def _start(spec: Video, ids: pd.Series) -> Floats | None:
    """Return the walks that begin at each video. One without a count of views gets the median."""
    if spec.start is None:
        return None
    table = video_table(spec, *["views"] if spec.start == "views" else [])
    every_id = pd.Series(table.unique_ids("video"))
    if spec.start != "views":
        return starts_among(read_starts(spec.start), ids, every_id, spec.videos)
    views = pd.Series(table.numbers("views", allow_empty=True), every_id)[ids]
    if not views.any():
        raise InputError(f"{spec.videos}: no video has any views, so no walk would start")
    views = views.fillna(views.median())
    return np.asarray(views / views.mean(), np.float64)


def categories_by_id(spec: Video) -> pd.Series:
    """Return each video's category, spelt as in the cost table. An unknown one is an error."""
    table = video_table(spec)
    known = {header_key(name): name for name in spec.costs}
    known = {alias: name for alias, name in CATEGORY_ALIASES.items() if name in spec.costs} | known
    typed = table.frame["category"].fillna("")
    categories = typed.map({name: known.get(header_key(name)) for name in typed.unique()})
    unknown = categories.isna().to_numpy()
    if unknown.any():
        listed = ", ".join(map(repr, sorted(set(typed[unknown]))))
        cause = f"unknown categories {listed}; the cost table has {', '.join(spec.costs)}"
        table.fail(int(unknown.argmax()), cause)
    return categories.set_axis(table.unique_ids("video"))


def thinned(costs: Floats, share: float, seed: int) -> Floats:
    """Zero the costs of random harmful nodes, until only `share` of all nodes have a cost.

    `costs` has a row per node. Under one seed, the nodes that stay harmful at a smaller share also
    do so at a larger one.
    """
    harmful, count = np.flatnonzero(costs.any(axis=1)), round(share * len(costs))
    if count > len(harmful):
        have = len(harmful) / len(costs)
        raise InputError(f"harm_share is {share:g}, but only {have:.3g} of the nodes have a cost")
    cleared = np.random.default_rng(seed).permutation(harmful)[count:]
    return np.where(np.isin(np.arange(len(costs)), cleared)[:, None], 0, costs)
