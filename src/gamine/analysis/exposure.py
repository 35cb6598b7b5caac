"""Every node's exposure in a graph as it stands."""

import pandas as pd

from gamine.io.instance import Instance
from gamine.model.exposure import node_exposures, node_visits, safe_nodes


def exposure_table(instance: Instance) -> pd.DataFrame:
    problem = instance.problem
    columns = {
        "node": instance.nodes.ids.infer_objects(),
        "exposure": node_exposures(problem.graph, problem.costs),
        "visits": node_visits(problem.graph, problem.walks),
        "safe": safe_nodes(problem.graph, problem.costs),
    }
    return pd.DataFrame(columns)
