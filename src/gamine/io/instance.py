"""A problem together with the ids and rows that it came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from gamine.arrays import Nodes
from gamine.io import inputs
from gamine.io.inputs import EdgeList, NodeSet
from gamine.io.table import Table
from gamine.model.graph import Graph
from gamine.model.problem import Problem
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

    def edge_table(self, graph: Graph) -> pd.DataFrame:
        """A rewired graph's edges, with the rows and weights of the input."""
        edges = np.argsort(self.edges.positions)
        ends = {"source": graph.sources[edges], "target": graph.targets[edges]}
        table = pd.DataFrame({name: self.names(numbers) for name, numbers in ends.items()})
        if self.edges.weights is not None:
            table["weight"] = self.edges.weights[edges]
        return table
