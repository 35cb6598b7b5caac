"""Every node's exposure in a graph as it stands."""

from functools import partial

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.inputs.instance import Instance
from gamine.inputs.nodes import NodeSet
from gamine.model.exposure import node_exposures, node_visits, safe_nodes
from gamine.model.graph import Graph
from gamine.threads import both, second_core


def exposure_table(instance: Instance) -> pd.DataFrame:
    problem = instance.problem
    solved = by_node(problem.graph, problem.costs, problem.start)
    columns = {"node": instance.nodes.ids.infer_objects()} | solved
    table = pd.DataFrame(columns).assign(safe=safe_nodes(problem.graph, problem.costs))
    return table.join(instance.nodes.captions.filter([*instance.read_options.columns]))


@second_core()
def node_table(
    nodes: NodeSet,
    start: Floats | None,
    before: tuple[Graph, Floats | None],
    after: tuple[Graph, Floats | None],
) -> pd.DataFrame:
    """Every node in two graphs, each of which comes with its lists' nDCG, if that is known."""
    table = pd.DataFrame({"node": nodes.ids, "cost": nodes.costs})
    for when, (graph, ndcg) in (("before", before), ("after", after)):
        for name, values in by_node(graph, nodes.costs, start).items():
            table[f"{name}_{when}"] = values
        table[f"quality_{when}"] = np.nan if ndcg is None else ndcg
    return table.join(nodes.captions)


def by_node(graph: Graph, costs: Floats, start: Floats | None) -> dict[str, Floats]:
    """Each node's exposure and visits. Without `start`, one walk begins at each node."""
    # Walks may start only at nodes of tiny exposure, so small values must be accurate too.
    polish = start is not None
    exposure, visits = both(
        partial(node_exposures, graph, costs, polish=polish),
        partial(node_visits, graph, np.ones(len(costs)) if start is None else start, polish=polish),
    )
    return {"exposure": exposure, "visits": visits}
