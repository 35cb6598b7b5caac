"""The tables of an audit: the harm in a graph as it stands, by node, link, group and kind."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gamine.analysis.harms import totals_by_harm
from gamine.arrays import Floats
from gamine.inputs.instance import Instance
from gamine.io.write import ROWS_PER_BLOCK
from gamine.model.exposure import node_exposures


@dataclass(frozen=True, eq=False)
class Assessment:
    """A user's graph. `solved` has the columns node, exposure, visits and safe."""

    instance: Instance
    solved: pd.DataFrame

    @cached_property
    def nodes(self) -> pd.DataFrame:
        instance, problem = self.instance, self.instance.problem
        given = {"cost": problem.costs, "unlabelled": instance.edges.unlabelled}
        return self.solved.assign(**given, start=problem.walks).join(instance.nodes.captions)

    @cached_property
    def by_link(self) -> dict[str, Floats]:
        """Each link's clicks, and the harm that they meet at its target, and from there on."""
        graph, costs = self.instance.problem.graph, self.instance.problem.costs
        clicks = self.solved.visits.to_numpy()[graph.sources] * graph.probabilities
        onward = clicks * self.solved.exposure.to_numpy()[graph.targets]
        return {"clicks": clicks, "harm": clicks * costs[graph.targets], "onward": onward}

    def link_blocks(self) -> Iterator[pd.DataFrame]:
        """Yield the table of links in blocks, so that their ids need not be in memory at once."""
        graph, names = self.instance.problem.graph, self.instance.nodes.names
        # Without any link, one empty block still gives the file its header.
        for first in range(0, graph.edge_count or 1, ROWS_PER_BLOCK):
            edges = slice(first, first + ROWS_PER_BLOCK)
            ends = {"source": names(graph.sources[edges]), "target": names(graph.targets[edges])}
            yield pd.DataFrame(ends | {name: each[edges] for name, each in self.by_link.items()})

    @cached_property
    def harms(self) -> pd.DataFrame:
        """For each kind of harm, its mean per view, and the share of it that first views meet."""
        instance, visits = self.instance, self.solved.visits.to_numpy()
        unlabelled, starts = instance.read_options.unlabelled, instance.problem.walks
        totals = totals_by_harm(instance.nodes, unlabelled, total=visits, first=starts)
        floor = totals["first"] / totals.total.where(totals.total > 0)
        return totals[["harm"]].assign(harm_share=totals.total / visits.sum(), floor=floor)

    @cached_property
    def groups(self) -> pd.DataFrame | None:
        """Each group's shares of starts and views, and the harm per view of its own walks."""
        if "group" not in (nodes := self.nodes):
            return None
        # A walk ends early at a sink, so its expected length depends on where it starts.
        lengths = node_exposures(self.instance.problem.graph, np.ones(len(nodes)))
        walks = nodes.assign(
            nodes=1, walk_costs=nodes.start * nodes.exposure, walk_lengths=nodes.start * lengths
        )
        sums = walks.groupby("group")[
            ["nodes", "start", "visits", "walk_costs", "walk_lengths"]
        ].sum()
        table = sums[["nodes"]].assign(
            start_share=sums.start / sums.start.sum(),
            view_share=sums.visits / sums.visits.sum(),
            harm_share=sums.walk_costs / sums.walk_lengths.where(sums.walk_lengths > 0),
        )
        return table.sort_values("view_share", ascending=False, kind="stable").reset_index()
