"""`exposure`: every node's exposure in a graph as it stands."""

import pandas as pd

from gamine.analysis.input_summary import describe_instance
from gamine.analysis.node_tables import by_node
from gamine.analysis.summary import about_users
from gamine.commands.run import Run
from gamine.model.exposure import safe_nodes
from gamine.options.problem import ProblemOptions
from gamine.progress import stage


def exposure(run: Run, options: ProblemOptions) -> None:
    """Save the table `exposure`: each node's exposure and visits, and whether it is safe."""
    instance = run.inputs.instance(options)
    problem, nodes = instance.problem, instance.nodes
    run.say(read := describe_instance(instance))

    with stage("Solving"):
        solved = by_node(problem.graph, problem.costs, problem.start)
        safe = safe_nodes(problem.graph, problem.costs)

    table = pd.DataFrame({"node": nodes.ids.infer_objects(), **solved, "safe": safe})
    table = table.join(nodes.captions.filter([*instance.read_options.columns]))
    run.save({"exposure": table}, {"read": read})
    shape = options.shape if instance.edges.weights is None else "weights"
    run.say(
        about_users(options.alpha, shape, given_starts=problem.start is not None),
        f"Total exposure {(table.exposure * problem.walks).sum():.10g}",
    )
