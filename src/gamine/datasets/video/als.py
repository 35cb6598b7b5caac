"""Factorise a log's counts by alternating least squares."""

from pathlib import Path

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

from gamine.arrays import Scores
from gamine.datasets.specs import Als
from gamine.io.atomic import replacing


def fit_factors(als: Als, counts: Path, output: Path) -> None:
    with replacing(output) as scratch:
        np.save(scratch, als_factors(sparse.load_npz(counts), als))


def als_factors(counts: sparse.csr_array, als: Als) -> tuple[Scores, Scores]:
    """Each item's factors as a source, and as a target."""
    from implicit.cpu.als import AlternatingLeastSquares  # slow to import

    confidence = sparse.csr_matrix(counts, dtype=np.float32)  # `implicit` takes sources × targets
    if als.confidence == "sigmoid":
        confidence.data = 1 / (1 + np.exp(-np.log2(confidence.data)))
    else:
        confidence.data = 1 + 10 * np.log1p(confidence.data)
    confidence.indices, confidence.indptr = (
        part.astype(np.int32) for part in (confidence.indices, confidence.indptr)
    )
    with threadpool_limits(1):
        model = AlternatingLeastSquares(
            factors=als.factors,
            iterations=als.iterations,
            regularization=als.regularization,
            random_state=als.seed,
            num_threads=1,
        )
        model.fit(confidence, show_progress=False)
    return model.user_factors, model.item_factors
