"""`audit`: how much harm users meet in a graph as it stands, where, and how sure that is."""

from gamine.analysis.audit import Assessment
from gamine.analysis.audit_summary import audit_summary, describe_audit
from gamine.commands.exposure import read_and_solve
from gamine.commands.run import Run
from gamine.io.write import Rows, require_fits
from gamine.options.problem import ProblemOptions
from gamine.progress import stage


def audit(run: Run, options: ProblemOptions) -> None:
    """Save the tables `nodes`, `links` and `harms`, and `groups` if the costs have groups."""
    groups = ["groups"] if "group" in run.inputs.read_options.columns else []
    run.reserve(["nodes", "links", "harms", *groups])
    instance, solved, read = read_and_solve(run, options)
    graph = instance.problem.graph
    require_fits(run.extension, max(graph.edge_count, graph.node_count))

    with stage("Assessing"):
        assessment = Assessment(instance, solved)
        summary = audit_summary(assessment) | {"read": read}
    tables: dict[str, Rows] = {
        "nodes": assessment.nodes,
        "links": assessment.link_blocks(),
        "harms": assessment.harms,
    }
    if assessment.groups is not None:
        tables["groups"] = assessment.groups
    run.save(tables, summary)
    run.say(*describe_audit(run.summary))
