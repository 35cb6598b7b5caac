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
) -> tuple[Nodes, Scores]:
    """Candidates and scores, n × count each; narrower if some node has fewer to choose from."""
    nodes = len(sources)
    barred = sparse.eye_array(nodes, format="csr")
    if excluded is not None:
        barred = barred + excluded
    count = min(count, nodes - int(np.diff(barred.indptr).max()))
    if count < 1:
        raise InputError(f"with only {nodes} items, one of them has nothing left to recommend")
    candidates = np.zeros((nodes, count), dtype=np.int32)
    scores = np.full((nodes, count), -np.inf, dtype=np.float32)
    # One thread, so that the rounding does not depend on the machine's core count.
    with threadpool_limits(1):
        for first in tqdm(range(0, nodes, block), desc="Ranking", unit="block", disable=None):
            rows = slice(first, first + block)
            barred_rows, barred_columns = barred[rows].nonzero()
            for left in range(0, nodes, block):
                # Rounding double-precision products makes ties exact, on any processor.
                products = np.asarray(sources[rows] @ targets[left : left + block].T, np.float32)
                inside = (barred_columns >= left) & (barred_columns < left + block)
                products[barred_rows[inside], barred_columns[inside] - left] = -np.inf
                keep_largest(products, left, candidates[rows], scores[rows])
    return candidates, scores
