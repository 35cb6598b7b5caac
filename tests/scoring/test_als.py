"""ALS is the exact method's result, whatever the processor."""

import os
import platform
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from threadpoolctl import threadpool_limits

from gamine.errors import InputError
from gamine.replication.datasets import specs
from gamine.replication.datasets.video.log import filtered_log
from gamine.replication.datasets.video.simulated import CATEGORIES
from gamine.scoring.als import als_factors, confidences
from gamine.scoring.als_settings import Als
from gamine.scoring.converged_als import ConvergedAls

RANKING = """
import sys, numpy, scipy.sparse, threadpoolctl
from gamine.scoring import candidates
from gamine.scoring.als_settings import Als
from gamine.scoring.als import als_factors
counts, folder = scipy.sparse.load_npz(sys.argv[1] + "/counts.npz"), sys.argv[1]
factors = als_factors(counts, Als.model_validate_json(sys.argv[2]))
kernel = {info.get("architecture") for info in threadpoolctl.threadpool_info()} - {None}
numpy.save(f"{folder}/{sys.argv[3]}.npy", candidates.top_candidates(*factors, counts, 5)[0])
print(sorted(kernel))
"""


def share_of_lists_that_differ(counts, als, folder):
    """Between this processor's OpenBLAS kernel and one without fused multiply-add."""
    if platform.machine() != "x86_64":
        pytest.skip("the kernels named here are for x86-64")
    sparse.save_npz(folder / "counts.npz", counts)
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", RANKING, folder, als.model_dump_json(), name],
            env=os.environ | variables,
            stdout=subprocess.PIPE,
        )
        for name, variables in (("own", {}), ("other", {"OPENBLAS_CORETYPE": "Sandybridge"}))
    ]
    kernels = {run.communicate()[0] for run in runs}
    assert [run.returncode for run in runs] == [0, 0]
    if len(kernels) == 1:
        pytest.skip("this BLAS has no second kernel")
    return (np.load(folder / "own.npy") != np.load(folder / "other.npy")).any(axis=1).mean()


def heavy_tailed_log(nodes, seed):
    rng = np.random.default_rng(seed)
    sources = np.repeat(np.arange(nodes), rng.integers(1, 5, nodes))
    popularity = np.arange(1, nodes + 1) ** -1.1
    targets = rng.choice(nodes, len(sources), p=popularity / popularity.sum())
    return sparse.csr_array((np.ones(len(sources)), (sources, targets)), (nodes, nodes))


@pytest.mark.parametrize(
    ("settings", "repeats"),
    [({}, True), ({"confidence": "log"}, True), ({"solver": "released"}, False)],
)
def test_lists_from_a_heavy_tailed_log_repeat_on_another_kernel(settings, repeats, tmp_path):
    share = share_of_lists_that_differ(heavy_tailed_log(2000, 0), Als(**settings), tmp_path)
    assert (share <= 0.002) == repeats


def test_lists_from_the_crawl_repeat_on_another_kernel(crawl, tmp_path):
    costs = {name: {} for name in CATEGORIES}
    counts = filtered_log(specs.Video(kind="video", min_views=100_000, costs=costs, **crawl))[1]
    assert share_of_lists_that_differ(counts, Als(), tmp_path) <= 0.002


@given(st.integers(0, 2**32), st.sampled_from(["sigmoid", "log"]), st.sampled_from([0.01, 1]))
def test_a_step_solves_the_normal_equations(seed, confidence, penalty):
    weights = confidences(heavy_tailed_log(30, seed), Als(confidence=confidence))
    fixed, found = np.random.default_rng(seed).normal(size=(2, 30, 6))
    with threadpool_limits(1):
        ConvergedAls(factors=6, dtype=np.float64).solver(weights, found, fixed, penalty)
    for row, solution in zip(weights.toarray(), found, strict=True):
        matrix = fixed.T * np.where(row > 0, row, 1) @ fixed + penalty * np.eye(6)
        assert solution == pytest.approx(np.linalg.solve(matrix, fixed.T @ row), abs=1e-7)


def test_the_released_solver_is_implicits_own_default():
    from implicit.cpu.als import AlternatingLeastSquares

    counts, als = heavy_tailed_log(200, 1), Als(factors=8, solver="released")
    model = AlternatingLeastSquares(8, 0.01, iterations=10, random_state=0, num_threads=1)
    model.fit(confidences(counts.astype(np.float32), als), show_progress=False)
    assert np.array_equal(als_factors(counts, als)[0], model.user_factors)


@pytest.mark.parametrize(("scale", "regularization"), [(1e-4, 0.01), (1, 1000)])
def test_factors_that_have_learnt_nothing_are_refused(scale, regularization):
    counts = sparse.csr_array(np.random.default_rng(0).poisson(0.3, (40, 40)).astype(float))
    assert als_factors(counts, Als(factors=6))[0].any()
    with pytest.raises(InputError, match="ALS learnt nothing"):
        als_factors(counts * scale, Als(factors=6, regularization=regularization))
