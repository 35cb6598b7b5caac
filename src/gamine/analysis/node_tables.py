"""Each node's exposure and visits, in one graph or in two."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.inputs.nodes import NodeSet
from gamine.model.exposure import node_exposures, node_visits
from gamine.model.graph import Graph
from gamine.progress import stage
from gamine.threads import both


class State(NamedTuple):
    """A graph before or after a change. What is not known, or not yet solved, is None."""

    graph: Graph
    ndcg: Floats | None
    visits: Floats | None = None


def node_table(nodes: NodeSet, start: Floats | None, before: State, after: State) -> pd.DataFrame:
    """Return each node's cost, and its exposure, visits and list quality before and after."""
    table = pd.DataFrame({"node": nodes.ids, "cost": nodes.costs})
    for when, (graph, ndcg, visits) in (("before", before), ("after", after)):
        with stage("Scoring the nodes"):
            for name, values in by_node(graph, nodes.costs, start, visits).items():
                table[f"{name}_{when}"] = values
        table[f"quality_{when}"] = np.nan if ndcg is None else ndcg
    return table.join(nodes.captions).assign(**({} if start is None else {"start": start}))


def by_node(
    graph: Graph, costs: Floats, start: Floats | None, visits: Floats | None = None
) -> dict[str, Floats]:
    """Each node's exposure and visits. Without `start`, one walk begins at each node."""
    # Walks may start only at nodes of tiny exposure, so small values must be accurate too.
    polish = start is not None
    walks = np.ones(len(costs)) if start is None else start
    exposure, solved = both(
        lambda: node_exposures(graph, costs, polish=polish),
        lambda: node_visits(graph, walks, polish=polish) if visits is None else visits,
    )
    return {"exposure": exposure, "visits": solved}
