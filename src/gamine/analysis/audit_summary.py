"""An audit's summary: as a record, and in sentences for the terminal and the report."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gamine.analysis.audit import Assessment
from gamine.analysis.summary import (
    about_floor,
    about_users,
    conditions_record,
    harm_per_view,
    name_of_harm_share,
)
from gamine.arrays import Floats, Indices, Nodes
from gamine.io.records import Record
from gamine.model.harm import harmful, is_graded
from gamine.wording import listed, percent

RANKED, MOST_GROUPS = 10, 100  # rows of a table in the report


def audit_summary(assessment: Assessment) -> Record:
    """The content of summary.json. With its rankings, the report need not read the large tables."""
    instance, nodes = assessment.instance, assessment.nodes
    problem, options = instance.problem, instance.problem_options
    shares = nodes.visits / nodes.visits.sum()
    least = float((shares * nodes.cost)[~nodes.unlabelled].sum())
    unlabelled_share = float(shares[nodes.unlabelled].sum())
    harms, groups = _records(assessment.harms), assessment.groups
    return {
        "command": "audit",
        "exposure": float((nodes.start * nodes.exposure).sum()),
        "harm_share": harms[0]["harm_share"],
        "floor": harms[0]["floor"],
        "unlabelled_share": unlabelled_share,
        "harm_share_range": [least, min(least + unlabelled_share, 1.0)],
        "sink_share": float(shares[problem.graph.degrees == 0].sum()),
        "graded_costs": is_graded(problem.costs),
        **conditions_record(problem.start, options.harm_threshold),
        "harms": harms,
        "group_count": 0 if groups is None else len(groups),
        "labelling": _labelling(shares[nodes.unlabelled].to_numpy()),
        "rankings": _rankings(assessment),
        "nodes": problem.graph.node_count,
        "edges": problem.graph.edge_count,
        "parameters": {"alpha": options.alpha, "shape": instance.shape},
    }


def describe_audit(summary: Record) -> Iterator[str]:
    """Yield the sentences that sum up an audit."""
    measure, parameters = name_of_harm_share(summary), summary["parameters"]
    yield f"Predicted {measure}: {harm_per_view(summary['harm_share'], summary)}."
    if summary["unlabelled_share"] > 0:
        low, high = (harm_per_view(share, summary) for share in summary["harm_share_range"])
        yield (
            f"That takes each unlabelled item to cost {summary['reading']['unlabelled']:g}. Such "
            f"items get {percent(summary['unlabelled_share'])} of the views, so the labels allow "
            f"anything from {low} to {high}."
        )
    yield about_users(
        parameters["alpha"], parameters["shape"], given_starts=summary["given_starts"]
    )
    if summary["sink_share"] > 0:
        yield (
            f"Items without a list get {percent(summary['sink_share'])} of the views. Walks end "
            "there, so the audit knows nothing of what would follow."
        )
    yield from about_floor(summary)
    if further := [f"{row['harm']!r} {row['harm_share']:#.3g}" for row in summary["harms"][1:]]:
        yield f"Mean cost per view of the other harms: {listed(further)}."


def _labelling(shares: Floats) -> list[Record]:
    """Return the share of views that stays unlabelled if the top 10, 100, ... items get labels."""
    rising = np.sort(shares)
    counts = [10**power for power in range(1, len(str(len(shares)))) if 10**power < len(shares)]
    return [{"items": n, "unlabelled_share": float(rising[:-n].sum())} for n in counts]


def _rankings(assessment: Assessment) -> dict[str, list[Record]]:
    """Return the first rows of each ranking in the report."""
    instance, nodes, by_link = assessment.instance, assessment.nodes, assessment.by_link
    graph, views = instance.problem.graph, nodes.visits.sum()
    is_harmless = ~harmful(instance.problem.costs, instance.problem_options.harm_threshold)

    def items(numbers: Indices | Nodes) -> list[Record]:
        rows = nodes.iloc[numbers].drop(columns="safe")
        rows = rows.assign(node=list(map(str, rows.node)), view_share=rows.visits / views)
        return [{"name": "", "group": ""} | row for row in _records(rows)]

    def links(edges: Indices) -> list[Record]:
        return [
            {"source": source, "target": target}
            | {name: float(values[edge]) for name, values in by_link.items()}
            for edge, source, target in zip(
                edges, items(graph.sources[edges]), items(graph.targets[edges]), strict=True
            )
        ]

    groups = assessment.groups
    return {
        "unlabelled": items(_highest((nodes.visits * nodes.unlabelled).to_numpy())),
        "harmful": items(_highest((nodes.visits * nodes.cost).to_numpy())),
        "entry_points": items(_highest((nodes.start * nodes.exposure).to_numpy())),
        "links": links(_highest(by_link["harm"])),
        "links_from_harmless": links(_highest(by_link["harm"] * is_harmless[graph.sources])),
        "groups": [] if groups is None else _records(groups.head(MOST_GROUPS)),
    }


def _highest(values: Floats) -> Indices:
    """Return the positions of the highest positive values, from the highest down."""
    positive = np.flatnonzero(values > 0)
    return positive[pd.Series(values[positive]).nlargest(RANKED).index]


def _records(table: pd.DataFrame) -> list[Record]:
    """Return the rows for JSON, which has null in place of NaN."""
    rows = table.astype(object).where(table.notna(), None).to_dict("records")
    return [{str(name): cell for name, cell in row.items()} for row in rows]
