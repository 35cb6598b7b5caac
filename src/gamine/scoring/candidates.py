"""Find each node's most relevant other nodes by inner product, without an n × n array."""

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

from gamine.arrays import Nodes, Reals
from gamine.errors import InputError
from gamine.kernels.ranking import keep_largest
from gamine.options.scoring import CANDIDATES
from gamine.progress import stage
from gamine.threads import in_blocks


def top_candidates(
    sources: Reals,
    targets: Reals,
    excluded: sparse.csr_array | None = None,
    count: int = CANDIDATES,
    block: int = 1024,
    *,
    selves: Nodes | None = None,
) -> tuple[Nodes, Reals]:
    """Return each source's `count` best targets and their scores, as two arrays of ranked rows.

    A source gets neither itself nor a target that `excluded` stores for it. `selves` gives each
    source's number as a target; by default, the sources are the first targets. All rows are shorter
    than `count` if some source has fewer targets to choose from.
    """
    nodes, rows = len(targets), np.arange(len(sources))
    itself = (rows, rows if selves is None else selves)
    barred = sparse.csr_array((np.ones(len(rows)), itself), (len(rows), nodes))
    if excluded is not None:
        barred = barred + excluded
    count = min(count, nodes - int(np.diff(barred.indptr).max(initial=1)))
    if count < 1:
        raise InputError(f"with only {nodes} items, one of them has nothing left to recommend")
    candidates = np.zeros((len(sources), count), dtype=np.int32)
    scores = np.full((len(sources), count), -np.inf, dtype=np.float32)

    def rank(rows: slice) -> None:
        barred_rows, barred_columns = barred[rows].nonzero()
        vectors = sources[rows]
        for left in range(0, nodes, block):
            # Rounding double-precision products makes ties exact, on any processor.
            products = np.asarray(vectors @ targets[left : left + block].T, np.float32)
            inside = (barred_columns >= left) & (barred_columns < left + block)
            products[barred_rows[inside], barred_columns[inside] - left] = -np.inf
            keep_largest(products, left, candidates[rows], scores[rows])

    # Each product has one thread, so that its rounding does not depend on the number of cores.
    with threadpool_limits(1), stage("Ranking", len(sources), "list") as bar:
        in_blocks(rank, len(sources), block, bar.update)
    return candidates, scores
