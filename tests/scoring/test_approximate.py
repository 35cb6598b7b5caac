"""How FAISS is loaded. The search itself is tested through `lists` and `relevance`."""

import os

import pytest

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
