"""Compare demotion by look-ahead with demotion by cost alone, and with plans of rewirings.

Unless a function says otherwise, it uses the paper's usual setting. The prices, plans and seeds
were fixed before the first run. The other values of α, the floor and blocking were added later.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.algorithms.demotion.look_ahead import LookAhead
from gamine.algorithms.demotion.prices import frontier
from gamine.algorithms.demotion.problem import DemotionProblem, Effect, completed
from gamine.algorithms.rewire import rewire
from gamine.arrays import Floats
from gamine.model.exposure import node_visits
from gamine.model.harm import harmful
from gamine.model.problem import Problem
from gamine.model.quality import ListQuality
from gamine.model.recommender import Recommender
from gamine.options.search import SearchOptions
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.store import Dataset, Folders, each_dataset, item_ids
from gamine.replication.degrees import USUAL_DEGREE
from gamine.replication.measures.saved import Keys

PRICES = (0.0, *(float(f"{digit}e{power}") for power in range(-4, 1) for digit in (1, 2, 5)), 10.0)
PLANS = (SearchOptions("gamine", 100), SearchOptions("batch", 1000), SearchOptions("batch", 10_000))
PLAN_QUALITY = 0.95
SEEDS = 5
ALPHAS = (0.05, 0.2, 0.5)


def with_known_labels(folders: Folders, known: float, seed: int) -> Iterator[pd.DataFrame]:
    """Yield each method's results when it sees only the share `known` of the harmful labels.

    The results are scored with all labels.
    """
    for keys, dataset in each_dataset(folders):
        problem = _problem(dataset)
        for draw in range(SEEDS if known < 1 else 1):
            labelled = np.random.default_rng(seed + draw).permutation(np.flatnonzero(problem.costs))
            seen = problem.costs.copy()
            seen[labelled[round(known * len(labelled)) :]] = 0
            look_ahead = LookAhead(replace(problem, costs=seen))
            rows = [
                _row(problem, method, problem.effect(penalties), price=price)
                for price in PRICES
                for method, penalties in (
                    ("look-ahead", look_ahead.penalties(price)),
                    ("cost", price * seen),
                )
            ]
            rows += _plans(problem, seen)
            yield pd.DataFrame(rows).assign(**keys, known=known, draw=draw)


def by_alpha(folders: Folders) -> Iterator[pd.DataFrame]:
    """Demote with all labels known, for walks of several lengths, beside blocking and the floor."""
    for keys, dataset in each_dataset(folders):
        for alpha in ALPHAS:
            problem = _problem(dataset, alpha)
            points = frontier(LookAhead(problem), PRICES, lambda: None)
            rows = [_row(problem, method, effect, price=price) for method, price, effect in points]
            rows.append(_row(problem, "block", problem.blocking(harmful(problem.costs, None))))
            yield pd.DataFrame(rows).assign(**keys, alpha=alpha, floor=problem.floor)


def with_old_penalties(tests: dict[str, Keys], datasets: Path) -> Iterator[pd.DataFrame]:
    """Yield how penalties computed on a test's dataset `here` fare on its datasets `there`.

    They are compared with fresh penalties and with demotion by cost. All costs are known.
    """
    for title, test in tests.items():
        here = Dataset.load(datasets / test["here"])
        old, old_ids = LookAhead(_problem(here)), item_ids(datasets / test["here"])
        for draw, name in enumerate(test["there"]):
            problem = _problem(Dataset.load(datasets / name))
            old_numbers, fresh = old_ids.get_indexer(item_ids(datasets / name)), LookAhead(problem)
            rows = []
            for price in PRICES:
                old_penalties = np.where(
                    old_numbers >= 0, old.penalties(price)[old_numbers], np.nan
                )
                effects = {
                    "look-ahead": fresh.effect(price),
                    "cost": problem.effect(price * problem.costs),
                    "old": problem.effect(completed(old_penalties, problem.costs)),
                }
                rows += [_row(problem, *pair, price=price) for pair in effects.items()]
            keys = here.labels(test["here"]) | {"test": title, "there": name, "draw": draw}
            yield pd.DataFrame(rows).assign(**keys, new_items=np.mean(old_numbers < 0))


def _problem(dataset: Dataset, alpha: float = Cell.alpha) -> DemotionProblem:
    recommender = Recommender(dataset.relevance, USUAL_DEGREE, alpha, Cell.shape)
    return DemotionProblem(recommender, dataset.costs_or_first(Cell.cost), start=dataset.start)


def _plans(problem: DemotionProblem, seen: Floats) -> Iterator[Keys]:
    """Yield a row for each of the `PLANS`, made with the costs in `seen`.

    Plans start from the same lists as demotion, and their loss of nDCG is measured in the same way.
    """
    relevance, before = problem.recommender.relevance, problem.before.served.graph
    for options in PLANS:
        after = rewire(
            Problem(before, seen, relevance, PLAN_QUALITY, start=problem.start), options
        ).graph
        ndcg = ListQuality(after, relevance, 0, "weight").ndcg
        changed = int(np.sum(before.edges_between(after.sources, after.targets) < 0))
        effect = Effect.of(node_visits(after, problem.walks), problem.costs, ndcg, changed)
        yield _row(problem, options.name, effect, budget=options.budget)


def _row(problem: DemotionProblem, method: str, effect: Effect, **setting: float) -> Keys:
    return {"method": method, **setting, "left": problem.left(effect), **effect._asdict()}
