"""Each node's most relevant other nodes, by inner product, without an n × n array."""

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from gamine.arrays import Nodes, Scores
from gamine.errors import InputError
from gamine.kernels.ranking import keep_largest

CANDIDATES = 100


def top_candidates(
    sources: Scores,
    targets: Scores,
    excluded: sparse.csr_array | None = None,
    count: int = CANDIDATES,
    block: int = 1024,
    *,
    progress: bool = True,
) -> tuple[Nodes, Scores]:
    """A row of candidates and of scores for each source; the sources are the first targets.

    Rows are shorter than `count` if some source has fewer to choose from.
    """
    nodes, hidden = len(targets), None if progress else True
    barred = sparse.eye_array(len(sources), nodes, format="csr")
    if excluded is not None:
        barred = barred + excluded
    count = min(count, nodes - int(np.diff(barred.indptr).max(initial=1)))
    if count < 1:
        raise InputError(f"with only {nodes} items, one of them has nothing left to recommend")
    candidates = np.zeros((len(sources), count), dtype=np.int32)
    scores = np.full((len(sources), count), -np.inf, dtype=np.float32)
    # One thread, so that the rounding does not depend on the machine's core count.
    with threadpool_limits(1):
        firsts = range(0, len(sources), block)
        for first in tqdm(firsts, desc="Ranking", unit="block", leave=False, disable=hidden):
            rows = slice(first, first + block)
            barred_rows, barred_columns = barred[rows].nonzero()
            for left in range(0, nodes, block):
                # Rounding double-precision products makes ties exact, on any processor.
                products = np.asarray(sources[rows] @ targets[left : left + block].T, np.float32)
                inside = (barred_columns >= left) & (barred_columns < left + block)
                products[barred_rows[inside], barred_columns[inside] - left] = -np.inf
                keep_largest(products, left, candidates[rows], scores[rows])
    return candidates, scores
