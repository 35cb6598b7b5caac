"""Time demotion on the simulated items of `chain`, beside plain value iteration in NumPy."""

import time
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.algorithms.demotion.look_ahead import ACCURACY, LookAhead
from gamine.algorithms.demotion.problem import DemotionProblem
from gamine.arrays import Floats, Nodes
from gamine.inputs import kinds
from gamine.inputs.candidates import check_candidates
from gamine.inputs.loader import Inputs
from gamine.io.atomic import replacing
from gamine.model.recommender import Recommender
from gamine.options.commands import LENGTH
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.threads import second_core

PRICE, ALPHA = 0.01, ProblemOptions.alpha
COMMAND = "demote lists/relevance.{} --costs costs.parquet --out demoted"
GOALS = (f"--price {PRICE} --no-frontier", "", "--until 0.2")


def write_scores_as_csv(folder: Path) -> None:
    with replacing(folder / "lists/relevance.csv") as path:
        pd.read_parquet(folder / "lists/relevance.parquet").to_csv(path, index=False)


def against_numpy(folder: Path) -> tuple[float, float]:
    """Return the seconds that we and NumPy take for one price's penalties, which must agree.

    Reading and writing files is not timed.
    """
    inputs = Inputs(ReadOptions(), relevance=folder / "lists/relevance.parquet")
    cost_table = inputs.table(folder / "costs.parquet", kinds.COSTS)
    checked = check_candidates(inputs.score_chunks(), cost_table, None, None, inputs.read_options)
    relevance, costs = checked.relevance, checked.nodes.costs
    for _ in range(2):  # The first run loads the kernels.
        began = time.perf_counter()
        with second_core():
            problem = DemotionProblem(Recommender(relevance, LENGTH, ALPHA, "uniform"), costs)
            ours = LookAhead(problem).penalties(PRICE)
    between = time.perf_counter()
    rows = (len(costs), -1)
    plain = value_iteration(
        relevance.candidates.reshape(rows), relevance.scores.reshape(rows).astype(float), costs
    )
    ended = time.perf_counter()
    np.testing.assert_allclose(ours, plain, atol=10 * ACCURACY * plain.max())
    return between - began, ended - between


def value_iteration(candidates: Nodes, scores: Floats, costs: Floats) -> Floats:
    """Return the penalties by value iteration in NumPy, to the same accuracy as `LookAhead`."""
    worth, values = scores / scores[:, :LENGTH].mean(axis=1, keepdims=True), PRICE * costs
    while True:
        ranked = np.partition(worth - (1 - ALPHA) * values[candidates], -LENGTH)
        before, values = values, PRICE * costs + 1 - ranked[:, -LENGTH:].mean(axis=1)
        if np.abs(values - before).max() <= ACCURACY * ALPHA * values.max():
            return (1 - ALPHA) * values
