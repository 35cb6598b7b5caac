"""How FAISS is loaded and set up. The search is mostly tested through `lists` and `relevance`."""

import os

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import gamine
from gamine.scoring import approximate
from gamine.scoring.approximate import PROCESSOR_VARIABLE


@pytest.mark.parametrize(
    ("detected", "chosen", "told"),
    [
        (["SkylakeX", "SkylakeX"], None, "SkylakeX"),
        (["SkylakeX"], "Haswell", "Haswell"),
        (["Prescott", "SkylakeX"], None, None),
        ([], None, None),
    ],
)
def test_faiss_learns_the_processor_only_while_it_loads(monkeypatch, detected, chosen, told):
    libraries = [{"internal_api": "openblas", "architecture": name} for name in detected]
    libraries.append({"internal_api": "openmp"})
    monkeypatch.setattr(approximate, "threadpool_info", lambda: libraries)
    monkeypatch.setattr(approximate, "import_module", lambda _: os.getenv(PROCESSOR_VARIABLE))
    monkeypatch.delenv(PROCESSOR_VARIABLE, raising=False)
    if chosen:
        monkeypatch.setenv(PROCESSOR_VARIABLE, chosen)
    assert approximate.load_faiss() == told
    assert os.getenv(PROCESSOR_VARIABLE) == chosen


def test_vectors_that_all_point_nearly_one_way_are_still_told_apart():
    vectors = 5 + np.random.default_rng(0).normal(size=(6000, 32))
    recall = gamine.lists(embeddings=vectors, search="approximate").recall
    assert min(recall["top_10"], recall["all"]) >= 0.95


@pytest.mark.parametrize("cores", [1, 2])
def test_indexing_takes_no_more_than_the_cores_allowed(monkeypatch, cores):
    def index(*_):
        raise InterruptedError({pool["num_threads"] for pool in threadpool_info()})

    approximate.load_faiss()
    monkeypatch.setattr(approximate, "_index", index)
    monkeypatch.setattr(approximate, "has_second_core", lambda: cores == 2)
    with threadpool_limits(8), pytest.raises(InterruptedError) as seen:
        approximate.approximate_candidates(*[np.eye(3)] * 2, np.arange(3), 1)
    assert max(seen.value.args[0]) == cores
