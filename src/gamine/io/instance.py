"""A problem together with the ids and rows that it came from, and its results as tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from gamine.algorithms.outcome import Outcome
from gamine.arrays import Floats, Nodes
from gamine.io import inputs
from gamine.io.inputs import EdgeList, NodeSet
from gamine.io.table import Table
from gamine.model.exposure import node_exposures, node_visits, safe_nodes
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.quality import ListQuality
from gamine.model.segregation import segregation_by_step
from gamine.options import Discount, Shape, require_quality


@dataclass(frozen=True, eq=False)
class Instance:
    nodes: NodeSet
    edges: EdgeList
    problem: Problem

    @classmethod
    def from_tables(
        cls,
        costs: Table,
        edges: Table,
        alpha: float,
        shape: Shape,
        start: Table | None,
        relevance: Iterable[Table] | None = None,
        quality: float = 0.0,
        discount: Discount = "position",
    ) -> Self:
        require_quality(quality, has_relevance=relevance is not None)
        nodes = inputs.check_costs(costs)
        edge_list = inputs.check_edges(edges, nodes)
        graph, ranked = edge_list.graph(alpha, shape), None
        walks = None if start is None else inputs.check_start(start, nodes)
        if relevance is not None:
            ranked = inputs.check_relevance(relevance, nodes, edge_list, must_cover=quality > 0)
        return cls(nodes, edge_list, Problem(graph, nodes.costs, ranked, quality, discount, walks))

    def names(self, numbers: Nodes) -> pd.Index:
        return self.nodes.ids[numbers].infer_objects()

    def exposure_table(self, graph: Graph) -> pd.DataFrame:
        problem = self.problem
        columns = {
            "node": self.nodes.ids.infer_objects(),
            "exposure": node_exposures(graph, problem.costs),
            "visits": node_visits(graph, problem.walks),
            "safe": safe_nodes(graph, problem.costs),
        }
        return pd.DataFrame(columns)

    def rewiring_table(self, outcome: Outcome) -> pd.DataFrame:
        columns = {
            "step": np.arange(1, len(outcome.edges) + 1),
            "source": self.names(outcome.sources),
            "old_target": self.names(outcome.old_targets),
            "new_target": self.names(outcome.new_targets),
            "gain": outcome.gains,
            "exposure": outcome.exposures,
        }
        return pd.DataFrame(columns)

    def segregation_table(self, outcome: Outcome, threshold: float) -> pd.DataFrame:
        """The run by all three objectives, from step 0."""
        maxima, totals = segregation_by_step(
            self.problem.graph, self.problem.costs, threshold, outcome.edges, outcome.new_targets
        )
        columns = {
            "step": np.arange(len(maxima)),
            "exposure": np.append(outcome.initial_exposure, outcome.exposures),
            "max_segregation": maxima,
            "total_segregation": totals,
        }
        return pd.DataFrame(columns)

    def edge_table(self, graph: Graph) -> pd.DataFrame:
        """A rewired graph's edges, with the rows and weights of the input."""
        edges = np.argsort(self.edges.positions)
        ends = {"source": graph.sources[edges], "target": graph.targets[edges]}
        table = pd.DataFrame({name: self.names(numbers) for name, numbers in ends.items()})
        if self.edges.weights is not None:
            table["weight"] = self.edges.weights[edges]
        return table

    def impact_table(self, rewired: Graph) -> pd.DataFrame:
        """Every node before and after. Without relevance, the quality columns are empty."""
        problem = self.problem
        table = pd.DataFrame({"node": self.nodes.ids, "cost": problem.costs})
        for when, graph in (("before", problem.graph), ("after", rewired)):
            table[f"exposure_{when}"] = node_exposures(graph, problem.costs)
            table[f"visits_{when}"] = node_visits(graph, problem.walks)
            table[f"quality_{when}"] = self.ndcg(graph)
        return table

    def ndcg(self, graph: Graph) -> Floats:
        problem = self.problem
        if problem.relevance is None:
            return np.full(graph.node_count, np.nan)
        return ListQuality(graph, problem.relevance, problem.quality, problem.discount).ndcg
