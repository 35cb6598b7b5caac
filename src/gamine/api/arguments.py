"""From a function's arguments to a checked instance, and back."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gamine.inputs import kinds, objects
from gamine.inputs.instance import Instance, Tables
from gamine.inputs.objects import RowsLike
from gamine.inputs.other_graphs import check_tables
from gamine.io.table import Table
from gamine.model.graph import Graph
from gamine.options import (
    ProblemOptions,
    ReadOptions,
    from_names,
)


def checked_instance(arguments: Mapping[str, Any]) -> Instance:
    """Check the tables among a function's arguments."""
    graph, costs = arguments["graph"], arguments["costs"]
    start, relevance, avoid, keep, later = map(
        arguments.get, ("start", "relevance", "avoid", "keep", "later")
    )
    problem_options = from_names(ProblemOptions, arguments)
    # Unlike `from_names`, the constructor refuses a misspelt keyword.
    read_options = ReadOptions(**arguments["read_options"])
    scores = None if relevance is None else objects.relevance_table(relevance, graph, read_options)
    edges = objects.edge_table(graph, read_options, scores)
    if problem_options.shape == "skewed" and "weight" not in edges:
        objects.warn_if_order_is_lost(graph, has_relevance=scores is not None)
    nodes = objects.cost_table(costs, graph, read_options)
    ids = nodes.frame["node"]
    starts: Table | None = None
    if start is not None:
        starts = objects.node_table(start, "start", kinds.START, graph, read_options)

    def listed(items: RowsLike | None, name: str, kind: kinds.TableKind) -> Table | None:
        return None if items is None else objects.list_table(items, name, kind, read_options, ids)

    tables = Tables(
        costs=nodes,
        edges=edges,
        start=starts,
        relevance=None if scores is None else [scores],
        avoid=listed(avoid, "avoid", kinds.AVOID),
        keep=listed(keep, "keep", kinds.KEEP),
    )
    if later is not None:
        later_edges = replace(objects.edge_table(later, read_options, scores), origin="later")
        later_costs = objects.cost_table(costs, later, read_options)
        tables = tables._replace(later=Tables(later_costs, later_edges))
    return check_tables(tables, read_options, problem_options, arguments.get("holdout"))


def weighted_edges(instance: Instance, graph: Graph) -> Table:
    """The graph's edges in the user's ids, with transition probabilities as weights."""
    # At alpha = 1 every probability is 0, and a list of only zero weights is not valid input.
    weights = graph.probabilities if graph.alpha < 1 else np.ones(graph.edge_count)
    ends = {"source": instance.names(graph.sources), "target": instance.names(graph.targets)}
    frame = pd.DataFrame(ends).assign(weight=weights)
    return Table("graph", frame, headings=instance.headings)
