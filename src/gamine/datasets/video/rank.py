"""Rank each video's candidates by the product of their factors, and give it its costs."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.datasets.candidates import top_candidates
from gamine.datasets.specs import Video
from gamine.datasets.store import Dataset
from gamine.io.records import read_record
from gamine.model.relevance import Relevance


def rank_videos(spec: Video, filtered: Path, factors: Path, folder: Path) -> None:
    excluded = sparse.load_npz(filtered / "counts.npz") if spec.als.exclude_observed else None
    sources, targets = np.load(factors)
    candidates, scores = top_candidates(sources, targets, excluded)
    items, by_category = pd.read_parquet(filtered / "items.parquet"), pd.DataFrame(spec.costs).T
    costs = {
        name: by_category[name][items.category].to_numpy(float) for name in by_category.columns
    }
    record = {"simulated": spec.simulated, "parameters": spec.model_dump(mode="json")}
    record |= read_record(filtered / "log.json")
    relevance = Relevance.from_ranked(candidates, np.maximum(scores, 0))
    Dataset(record, costs, relevance).save(folder, items)
