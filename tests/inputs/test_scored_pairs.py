"""Scores are gathered chunk by chunk, and none may be rounded on the way."""

import numpy as np
import pandas as pd
import pytest

from gamine.inputs import kinds
from gamine.inputs.candidates import check_candidates
from gamine.inputs.loader import Inputs
from gamine.options.reading import ReadOptions


@pytest.mark.parametrize(
    ("first", "second", "precision"),
    [(0.5, 0.25, np.float32), (0.5, 0.1, np.float64), (0.1, 0.5, np.float64)],
)
def test_single_precision_is_used_only_if_it_changes_no_score(first, second, precision):
    inputs = Inputs(ReadOptions())
    columns = ["source", "target", "relevance"]
    chunks = [
        inputs.table(pd.DataFrame([row], columns=columns), kinds.RELEVANCE)
        for row in [("a", "b", first), ("b", "a", second)]
    ]
    costs = inputs.table({"a": 0, "b": 1}, kinds.COSTS)
    scores = check_candidates(chunks, costs, None, None, inputs.read_options).relevance.scores
    assert scores.dtype == precision
    assert scores.tolist() == [first, second]
