"""Every node's exposure in a graph as it stands."""

from functools import partial

import pandas as pd

from gamine.arrays import Floats
from gamine.inputs.instance import Instance
from gamine.model.exposure import node_exposures, node_visits, safe_nodes
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.threads import both


def exposure_table(instance: Instance) -> pd.DataFrame:
    problem = instance.problem
    columns = {"node": instance.nodes.ids.infer_objects()} | by_node(problem, problem.graph)
    table = pd.DataFrame(columns).assign(safe=safe_nodes(problem.graph, problem.costs))
    return table.join(instance.nodes.captions.filter([*instance.read_options.columns]))


def by_node(problem: Problem, graph: Graph) -> dict[str, Floats]:
    """Each node's exposure and visits, in the problem's own graph or in a rewired one."""
    # Walks may start only at nodes of tiny exposure, so small values must be accurate too.
    polish = problem.start is not None
    exposure, visits = both(
        partial(node_exposures, graph, problem.costs, polish=polish),
        partial(node_visits, graph, problem.walks, polish=polish),
    )
    return {"exposure": exposure, "visits": visits}
