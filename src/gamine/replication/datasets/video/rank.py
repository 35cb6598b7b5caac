"""Rank each video's candidates by the product of their factors, and give it its costs."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.arrays import Floats
from gamine.errors import InputError
from gamine.io.records import read_record
from gamine.model.relevance import Relevance
from gamine.replication.datasets.specs import Video
from gamine.replication.datasets.store import Dataset
from gamine.scoring.candidates import top_candidates


def rank_videos(spec: Video, filtered: Path, factors: Path, folder: Path) -> None:
    excluded = sparse.load_npz(filtered / "counts.npz") if spec.als.exclude_observed else None
    sources, targets = np.load(factors)
    candidates, scores = top_candidates(sources, targets, excluded)
    items, by_category = pd.read_parquet(filtered / "items.parquet"), pd.DataFrame(spec.costs).T
    by_item = by_category.loc[items.category].to_numpy(float)
    if spec.harm_share is not None:
        by_item = thinned(by_item, spec.harm_share, spec.als.seed)
    costs = dict(zip(by_category.columns, by_item.T, strict=True))
    record = {"simulated": spec.simulated, "parameters": spec.model_dump(mode="json")}
    record |= read_record(filtered / "log.json")
    relevance = Relevance.from_ranked(candidates, np.maximum(scores, 0))
    Dataset(record, costs, relevance).save(folder, items)


def thinned(costs: Floats, share: float, seed: int) -> Floats:
    """Costs have a row per node. Under one seed, a smaller share keeps a subset of a larger one."""
    harmful, count = np.flatnonzero(costs.any(axis=1)), round(share * len(costs))
    if count > len(harmful):
        have = len(harmful) / len(costs)
        raise InputError(f"harm_share is {share:g}, but only {have:.3g} of the nodes have a cost")
    cleared = np.random.default_rng(seed).permutation(harmful)[count:]
    return np.where(np.isin(np.arange(len(costs)), cleared)[:, None], 0, costs)
