"""Factorise a log's counts by alternating least squares."""

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from gamine.arrays import Reals
from gamine.errors import InputError
from gamine.progress import is_shown
from gamine.scoring.als_settings import Als

# ALS aims at a score of 1 for an observed pair. Below this, it has shrunk all scores towards 0.
LEAST_LEARNT = 1e-3
SAMPLED_PAIRS = 10_000


def als_factors(counts: sparse.csr_array, als: Als) -> tuple[Reals, Reals]:
    """Fit ALS to the counts, and return each item's factors as a source and as a target."""
    # These imports take seconds, so only a run that fits ALS pays for them.
    from implicit.cpu.als import AlternatingLeastSquares

    from gamine.scoring.converged_als import ConvergedAls

    kind, precision = {
        "converged": (ConvergedAls, np.float64),
        "released": (AlternatingLeastSquares, np.float32),
    }[als.solver]
    hidden = None if is_shown.get() else True
    with (
        threadpool_limits(1),
        tqdm(total=als.iterations, desc="ALS", unit="round", leave=False, disable=hidden) as bar,
    ):
        model = kind(
            factors=als.factors,
            iterations=als.iterations,
            regularization=als.regularization,
            random_state=als.seed,
            dtype=precision,
            num_threads=1,
        )
        weighted = confidences(counts.astype(precision), als)
        model.fit(weighted, show_progress=False, callback=lambda *_: bar.update())
    _require_learning(counts, model.user_factors, model.item_factors)
    return model.user_factors, model.item_factors


def _require_learning(counts: sparse.csr_array, left: Reals, right: Reals) -> None:
    """Refuse factors under which even the observed pairs score next to nothing."""
    sources, targets = (ends[:: 1 + counts.nnz // SAMPLED_PAIRS] for ends in counts.nonzero())
    if not (best := np.vecdot(left[sources], right[targets]).max(initial=0)) >= LEAST_LEARNT:
        raise InputError(
            f"ALS learnt nothing: the observed pairs score at most {best:.2g}. Weights must be "
            "counts, not shares, so scale them until the least is 1; or use the confidence `log`. "
            "In a preset, a lower `regularization` helps too"
        )


def confidences(counts: sparse.csr_array, als: Als) -> sparse.csr_matrix:
    """Convert counts to ALS's confidence weights, as the kind of matrix that `implicit` takes."""
    if als.confidence == "sigmoid":
        values = 1 / (1 + np.exp(-np.log2(counts.data)))
    else:
        values = 1 + 10 * np.log1p(counts.data)
    layout = (part.astype(np.int32) for part in (counts.indices, counts.indptr))
    return sparse.csr_matrix((values.astype(np.float32), *layout), counts.shape)
