"""The gain that a plan keeps when labels or α are not what it was made for."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gamine.analysis.node_tables import by_node
from gamine.arrays import Floats, Nodes
from gamine.inputs.instance import Instance
from gamine.kernels.updates import dot
from gamine.model.graph import Graph
from gamine.options.model import MIN_ALPHA

WRONG_SHARES, DRAWS = (0.05, 0.1, 0.25), 20
PLANNED = "all is as assumed"


def robustness_table(instance: Instance, targets: Nodes, seed: int) -> pd.DataFrame:
    """A row for each scenario and draw. `targets` holds every edge's target after the plan.

    `kept` is the share of exposure that the plan removes in a scenario, over that share as planned.
    """
    problem, edges, alpha = instance.problem, instance.edges, instance.problem_options.alpha

    def visits(alpha: float) -> list[Floats]:
        """Each node's visits before the plan, and after it."""
        shape = instance.problem_options.shape
        graphs = (
            Graph.from_lists(edges.offsets, lists, alpha, shape, edges.weights)
            for lists in (edges.targets, targets)
        )
        return [by_node(graph, problem.costs, problem.start)["visits"] for graph in graphs]

    def row(scenario: str, draw: int, costs: Floats, pair: list[Floats]) -> tuple[object, ...]:
        return scenario, draw, dot(pair[0], costs), dot(pair[1], costs)

    planned = visits(alpha)
    rows = [row(PLANNED, 0, problem.costs, planned)]
    for word, other in (("halved", max(alpha / 2, MIN_ALPHA)), ("doubled", min(2 * alpha, 1))):
        rows.append(row(f"alpha is {word}, to {other:g}", 0, problem.costs, visits(other)))
    rows += [row(*case, planned) for case in wrong_labels(problem.costs, seed)]
    if len(new := targets[targets != edges.targets]):
        costs = problem.costs.copy()
        costs[busiest := new[(planned[1] - planned[0])[new].argmax()]] = 1
        item = instance.nodes.quoted(busiest)
        rows.append(
            row(f"the new target that gains most visits, {item}, has cost 1", 0, costs, planned)
        )
    table = pd.DataFrame(rows, columns=["scenario", "draw", "initial_exposure", "final_exposure"])
    removed = 1 - table.final_exposure / table.initial_exposure.where(table.initial_exposure > 0)
    return table.assign(kept=removed / removed[0] if removed[0] > 0 else np.nan)


def wrong_labels(costs: Floats, seed: int) -> Iterator[tuple[str, int, Floats]]:
    """Yield a scenario's name, a draw's number, and costs in which some labels are wrong.

    A share of the harmful nodes swap costs with harmless ones, or with any other nodes if too few
    are harmless. The sum of the costs stays the same.
    """
    rng, harmful, harmless = np.random.default_rng(seed), *map(np.flatnonzero, (costs, costs == 0))
    for share in WRONG_SHARES:
        count = min(int(np.ceil(share * len(harmful))), len(costs) // 2)
        for draw in range(DRAWS if count else 0):
            wrong, others = np.split(rng.permutation(harmful), [count])
            pool = harmless if len(harmless) >= count else np.append(harmless, others)
            partners, swapped = rng.choice(pool, count, replace=False), costs.copy()
            swapped[wrong], swapped[partners] = costs[partners], costs[wrong]
            yield f"{share:.0%} of the harmful labels are on the wrong nodes", draw, swapped
