"""Find each node's most relevant other nodes approximately with FAISS, and score them exactly."""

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

TOP = 10  # Recall is also measured on this many best candidates alone.
SAMPLE = 500  # lists for tuning the search, and as many others for measuring its recall
TRAINING_POINTS = 40  # vectors to train on, for each cell of the index
BLOCK = 4096
LEAST_NODES = 5000  # Fewer nodes cannot train an index, and exact search is quicker anyway.
PROCESSOR_VARIABLE = "OPENBLAS_CORETYPE"


class Recall(NamedTuple):
    """The share of the exact search's candidates that were found, or matched by others as good."""

    top_10: float
    all: float
    lists: int  # how many were compared


class Effort(NamedTuple):
    """The two settings that trade the search's speed for its recall."""

    probes: int  # cells of the index to look in
    spare: float  # FAISS finds this many times the candidates, since its own scores are rough


LEAST_EFFORT, MOST_EFFORT, MORE = Effort(16, 2.4), Effort(512, 16), 1.3
GOAL = Recall(0.985, 0.96, 0)  # a little above what is promised, since a sample varies


def load_faiss() -> Any:
    """Import FAISS, telling its copy of OpenBLAS which processor NumPy's copy has detected.

    FAISS brings an old OpenBLAS, which takes a recent processor for a very old one, and then builds
    an index five times as slowly. The environment variable is read only on import, so it need not
    stay set.
    """
    require_extra("search", "faiss")
    processors = [
        pool["architecture"] for pool in threadpool_info() if pool["internal_api"] == "openblas"
    ]
    if PROCESSOR_VARIABLE in os.environ or len(set(processors)) != 1 or not processors[0]:
        return import_module("faiss")
    os.environ[PROCESSOR_VARIABLE] = processors[0]
    try:
        return import_module("faiss")
    finally:
        del os.environ[PROCESSOR_VARIABLE]


def approximate_candidates(
    sources: Reals,
    targets: Reals,
    selves: Nodes,
    count: int,
    check: Callable[[Recall], None] = lambda recall: None,
) -> tuple[Nodes, Reals, Recall]:
    """Return candidates and scores for the rows `selves` of `sources`, and the measured recall.

    An item has the same row number in `sources` and in `targets`. The search's effort is raised
    until its recall on a sample reaches `GOAL`. A list for which FAISS finds too few candidates is
    searched exactly. `check` gets the recall before the long search, and may raise an error.
    """
    faiss, rng, cores = load_faiss(), np.random.default_rng(0), 2 if has_second_core() else 1
    # Among unit vectors, the nearest has the largest inner product. An index by distance tells
    # vectors apart even where all their products are alike, and an index by product does not.
    metric = faiss.METRIC_L2 if _have_length_1(targets) else faiss.METRIC_INNER_PRODUCT
    with threadpool_limits(cores), stage("Indexing", len(targets), "item") as bar:
        index = _index(targets, metric, rng, bar.update)

    def exact(nodes: Nodes) -> tuple[Nodes, Reals]:
        return top_candidates(sources[nodes], targets, None, count, SAMPLE, selves=nodes)

    def search(nodes: Nodes, effort: Effort) -> tuple[Nodes, Reals]:
        probes, fetch_count = faiss.SearchParametersIVF(), int(effort.spare * count) + 1
        probes.nprobe = effort.probes
        _, retrieved = index.search(_padded(sources[nodes]), fetch_count, params=probes)
        best = (
            np.empty((len(nodes), count), np.int32),
            np.full((len(nodes), count), -np.inf, np.float32),
        )
        best_of_found(sources, targets, nodes, np.sort(retrieved.astype(np.int32)), *best)
        if len(short := np.flatnonzero(np.isinf(best[1][:, -1]))):
            best[0][short], best[1][short] = exact(nodes[short])
        return best

    with threadpool_limits(cores), stage("Tuning the search"):
        sample = rng.permutation(len(selves))[: 2 * SAMPLE]
        tuning, testing = np.array_split(sample, 2) if len(sample) > 1 else (sample, sample)
        exact_scores = np.split(exact(selves[np.append(tuning, testing)])[1], [len(tuning)])
        effort = _tuned(lambda effort: _recall(search(selves[tuning], effort)[1], exact_scores[0]))
        check(recall := _recall(search(selves[testing], effort)[1], exact_scores[1]))

    candidates = np.empty((len(selves), count), np.int32)
    scores = np.empty(candidates.shape, np.float32)
    # Neighbours in the index need the same vectors, which then stay in the processor's cache.
    order = np.argsort(_places(index)[selves])

    def fill(block: slice) -> None:
        faiss.omp_set_num_threads(1)  # This setting holds for the calling thread alone.
        candidates[order[block]], scores[order[block]] = search(selves[order[block]], effort)

    with threadpool_limits(1), stage("Searching", len(selves), "list") as bar:
        in_blocks(fill, len(selves), BLOCK, bar.update)
    return candidates, scores, recall


def _tuned(recall_with: Callable[[Effort], Recall]) -> Effort:
    """Return an effort whose recall reaches `GOAL`, or the last one tried within `MOST_EFFORT`.

    Each round raises whichever of the two settings improves recall more.
    """
    effort, reached = LEAST_EFFORT, recall_with(LEAST_EFFORT)
    while reached.top_10 < GOAL.top_10 or reached.all < GOAL.all:
        raised = (
            effort._replace(probes=int(MORE * effort.probes)),
            effort._replace(spare=MORE * effort.spare),
        )
        tried = {
            more_effort: recall_with(more_effort)
            for more_effort in raised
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
    """Build a FAISS index: cells of similar vectors, each compressed to two bits per dimension."""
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
    """Return each vector's position when the vectors are listed cell by cell."""
    import faiss

    cells = index.invlists
    members = (
        faiss.rev_swig_ptr(cells.get_ids(cell), cells.list_size(cell))
        for cell in range(index.nlist)
        if cells.list_size(cell)
    )
    return np.argsort(np.concatenate(list(members)))


def _padded(vectors: Reals) -> Reals:
    """Return the vectors as FAISS needs them: in single precision, and of even length.

    The index compresses dimensions in pairs, so an odd length is padded with a zero.
    """
    if vectors.shape[1] % 2:
        vectors = np.pad(vectors, ((0, 0), (0, 1)))
    return np.ascontiguousarray(vectors, np.float32)


def _recall(scores: Reals, exact_scores: Reals) -> Recall:
    """Measure recall by comparing scores, not ids, so that a tied candidate counts as found."""
    slack = 1e-6 * np.abs(exact_scores).max(axis=1, keepdims=True)
    top = np.mean(scores[:, :TOP] >= exact_scores[:, :TOP][:, -1:] - slack)
    return Recall(
        float(top), float(np.mean(scores >= exact_scores[:, -1:] - slack)), len(exact_scores)
    )
