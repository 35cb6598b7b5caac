"""Factorise a filtered log, and rank each video's candidates by the product of their factors."""

from pathlib import Path

import numpy as np
from scipy import sparse

from gamine.io.atomic import replacing
from gamine.model.relevance import Relevance
from gamine.replication.datasets.store import save_relevance
from gamine.replication.stored import read_stored
from gamine.scoring.als import als_factors
from gamine.scoring.als_settings import Als
from gamine.scoring.candidates import top_candidates


def fit_factors(als: Als, counts: Path, output: Path) -> None:
    with replacing(output) as scratch:
        np.save(scratch, als_factors(read_stored(sparse.load_npz, counts), als))


def rank_videos(exclude_observed: bool, counts: Path, factors: Path, folder: Path) -> None:
    """Save each video's best candidates. Negative scores become a relevance of 0."""
    sources, targets = read_stored(np.load, factors)
    excluded = read_stored(sparse.load_npz, counts) if exclude_observed else None
    candidates, scores = top_candidates(sources, targets, excluded)
    save_relevance(folder, Relevance.from_ranked(candidates, np.maximum(scores, 0)))
