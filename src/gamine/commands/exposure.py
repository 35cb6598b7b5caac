"""`exposure`: every node's exposure in a graph as it stands."""

import numpy as np
import pandas as pd

from gamine.analysis.node_tables import by_node
from gamine.analysis.summary import about_users
from gamine.commands.run import Run
from gamine.inputs.input_summary import describe_instance
from gamine.inputs.instance import Instance
from gamine.model.exposure import safe_nodes
from gamine.options.problem import ProblemOptions
from gamine.progress import stage


def exposure(run: Run, options: ProblemOptions) -> None:
    """Save the table `exposure`: each node's exposure and visits, and whether it is safe."""
    instance, table, read = read_and_solve(run, options)
    table = table.join(instance.nodes.captions.filter([*instance.read_options.columns]))
    run.save({"exposure": table}, {"read": read})
    problem = instance.problem
    run.say(
        about_users(options.alpha, instance.shape, given_starts=problem.start is not None),
        f"Total exposure {(table.exposure * problem.walks).sum():.10g}",
    )


def read_and_solve(run: Run, options: ProblemOptions) -> tuple[Instance, pd.DataFrame, str]:
    """Return the input, the table node,exposure,visits,safe, and the line on what was read."""
    with run.reading():
        instance = run.inputs.instance(options)
        run.check_ids(instance.nodes.ids)
    problem, read = instance.problem, run.say_read(describe_instance(instance))
    with stage("Solving"):
        solved = by_node(problem.graph, problem.costs, problem.start)
        safe = _safety(instance)
    ids = instance.nodes.ids.infer_objects()
    return instance, pd.DataFrame({"node": ids, **solved, "safe": safe}), read


def _safety(instance: Instance) -> pd.arrays.BooleanArray:
    """Mark the nodes that can reach no harm, with NA if that rests on a missing label or list."""
    graph, edges = instance.problem.graph, instance.edges
    reaches_harm = ~safe_nodes(graph, np.where(edges.unlabelled, 0, instance.problem.costs))
    is_unknown = edges.unlabelled | edges.cut_short | (graph.degrees == 0)
    if is_unknown.any():
        is_unknown = ~safe_nodes(graph, is_unknown.astype(float))
    return pd.arrays.BooleanArray(~reaches_harm, is_unknown & ~reaches_harm)
