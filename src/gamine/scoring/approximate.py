"""Each node's most relevant other nodes, found by FAISS and then scored exactly."""

import math
import os
from collections.abc import Callable
from importlib import import_module
from operator import le
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

from gamine.arrays import Indices, Nodes, Reals
from gamine.extras import require_extra
from gamine.kernels.ranking import best_of_found
from gamine.progress import stage
from gamine.scoring.candidates import top_candidates
from gamine.threads import has_second_core, in_blocks

TOP = 10
SAMPLE = 500  # lists for tuning the search, and as many others for measuring its recall
TRAINING_POINTS = 40  # for each cell of the index
BLOCK = 4096
LEAST_NODES = 5000  # fewer cannot train an index, and exact search is quicker anyway
PROCESSOR_VARIABLE = "OPENBLAS_CORETYPE"


class Recall(NamedTuple):
    """The share of the exact search's candidates that were found, or others as good."""

    top_10: float
    all: float
    lists: int  # how many were compared


class Effort(NamedTuple):
    probes: int  # cells of the index to look in
    spare: float  # FAISS finds this many times the candidates, since its own scores are rough


LEAST_EFFORT, MOST_EFFORT, MORE = Effort(16, 2.4), Effort(512, 16), 1.3
GOAL = Recall(0.985, 0.96, 0)  # a little above what is promised, since a sample varies


def load_faiss() -> Any:
    """Import FAISS, and tell its OpenBLAS which processor NumPy's has found.

    FAISS brings an old OpenBLAS, which takes a recent processor for a very old one, and then builds
    an index five times as slowly. The variable is read only once, so it need not stay set.
    """
    require_extra("search", "faiss")
    found = [
        pool["architecture"] for pool in threadpool_info() if pool["internal_api"] == "openblas"
    ]
    if PROCESSOR_VARIABLE in os.environ or len(set(found)) != 1 or not found[0]:
        return import_module("faiss")
    os.environ[PROCESSOR_VARIABLE] = found[0]
    try:
        return import_module("faiss")
    finally:
        del os.environ[PROCESSOR_VARIABLE]


def approximate_candidates(
    sources: Reals, targets: Reals, selves: Nodes, count: int
) -> tuple[Nodes, Reals, Recall]:
    """Candidates and scores for the rows `selves` of `sources`. Targets are numbered alike.

    The search tries harder until a sample reaches the goal. A list for which
    it finds too few candidates is searched exactly.
    """
    faiss, rng, cores = load_faiss(), np.random.default_rng(0), 2 if has_second_core() else 1
    # Among unit vectors, the nearest has the largest product. An index by distance tells them apart
    # even where all products are alike, and one by product does not.
    metric = faiss.METRIC_L2 if _have_length_1(targets) else faiss.METRIC_INNER_PRODUCT
    with threadpool_limits(cores), stage("Indexing", len(targets), "item") as bar:
        index = _index(targets, metric, rng, bar.update)

    def exact(nodes: Nodes) -> tuple[Nodes, Reals]:
        return top_candidates(sources[nodes], targets, None, count, SAMPLE, selves=nodes)

    def search(nodes: Nodes, effort: Effort) -> tuple[Nodes, Reals]:
        probes, wanted = faiss.SearchParametersIVF(), int(effort.spare * count) + 1
        probes.nprobe = effort.probes
        _, rough = index.search(_padded(sources[nodes]), wanted, params=probes)
        best = (
            np.empty((len(nodes), count), np.int32),
            np.full((len(nodes), count), -np.inf, np.float32),
        )
        best_of_found(sources, targets, nodes, np.sort(rough.astype(np.int32)), *best)
        if len(short := np.flatnonzero(np.isinf(best[1][:, -1]))):
            best[0][short], best[1][short] = exact(nodes[short])
        return best

    with threadpool_limits(cores), stage("Tuning the search"):
        sample = rng.permutation(len(selves))[: 2 * SAMPLE]
        tuning, testing = np.array_split(sample, 2) if len(sample) > 1 else (sample, sample)
        right = np.split(exact(selves[np.append(tuning, testing)])[1], [len(tuning)])
        effort = _tuned(lambda effort: _recall(search(selves[tuning], effort)[1], right[0]))

    candidates = np.empty((len(selves), count), np.int32)
    scores = np.empty(candidates.shape, np.float32)
    # Neighbours in the index need the same vectors, which then stay in the processor's cache.
    order = np.argsort(_places(index)[selves])

    def fill(block: slice) -> None:
        faiss.omp_set_num_threads(1)  # This holds for the calling thread alone.
        candidates[order[block]], scores[order[block]] = search(selves[order[block]], effort)

    with threadpool_limits(1), stage("Searching", len(selves), "list") as bar:
        in_blocks(fill, len(selves), BLOCK, bar.update)
    return candidates, scores, _recall(scores[testing], right[1])


def _tuned(recall_with: Callable[[Effort], Recall]) -> Effort:
    """Raise whichever kind of effort helps more, until the goal or the limit is reached."""
    effort, reached = LEAST_EFFORT, recall_with(LEAST_EFFORT)
    while reached.top_10 < GOAL.top_10 or reached.all < GOAL.all:
        more = (
            effort._replace(probes=int(MORE * effort.probes)),
            effort._replace(spare=MORE * effort.spare),
        )
        tried = {
            more_effort: recall_with(more_effort)
            for more_effort in more
            if all(map(le, more_effort, MOST_EFFORT))
        }
        if not tried:
            break
        effort = max(
            tried, key=lambda more_effort: tried[more_effort].top_10 + tried[more_effort].all
        )
        reached = tried[effort]
    return effort


def _have_length_1(vectors: Reals) -> bool:
    return np.allclose(np.vecdot(vectors, vectors), 1, atol=1e-4)


def _index(
    targets: Reals, metric: int, rng: np.random.Generator, done: Callable[[int], object]
) -> Any:
    """Cells of similar vectors, each compressed to two bits per dimension."""
    import faiss

    cells = 2 ** round(math.log2(2 * math.sqrt(len(targets))))
    training = _padded(targets[np.sort(rng.permutation(len(targets))[: TRAINING_POINTS * cells])])
    width = training.shape[1]
    kind = f"IVF{cells},PQ{width // 2}x4fs"
    index: Any = faiss.index_factory(width, kind, metric)
    index.cp.min_points_per_centroid = 1
    index.train(training)
    for first in range(0, len(targets), 16 * BLOCK):
        index.add(block := _padded(targets[first : first + 16 * BLOCK]))
        done(len(block))
    return index


def _places(index: Any) -> Indices:
    """Each vector's place when they are listed cell by cell."""
    import faiss

    cells = index.invlists
    members = (
        faiss.rev_swig_ptr(cells.get_ids(cell), cells.list_size(cell))
        for cell in range(index.nlist)
        if cells.list_size(cell)
    )
    return np.argsort(np.concatenate(list(members)))


def _padded(vectors: Reals) -> Reals:
    """FAISS takes single precision, and compresses dimensions in pairs."""
    if vectors.shape[1] % 2:
        vectors = np.pad(vectors, ((0, 0), (0, 1)))
    return np.ascontiguousarray(vectors, np.float32)


def _recall(found: Reals, right: Reals) -> Recall:
    """Scores are compared, not ids, so that a tie counts as found."""
    slack = 1e-6 * np.abs(right).max(axis=1, keepdims=True)
    top = np.mean(found[:, :TOP] >= right[:, :TOP][:, -1:] - slack)
    return Recall(float(top), float(np.mean(found >= right[:, -1:] - slack)), len(right))
