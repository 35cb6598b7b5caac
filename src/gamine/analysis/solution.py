"""A plan for a user's graph, and the tables and analyses that are made of it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import MOST_ATTEMPTS
from gamine.algorithms.rewire import rewire
from gamine.algorithms.transfer import Transfer, transfers
from gamine.analysis.node_tables import State, node_table
from gamine.analysis.robustness import robustness_table
from gamine.errors import InputError
from gamine.inputs.graph_pairs import GraphPair, halvings, later_pair
from gamine.inputs.instance import Instance
from gamine.io.table import Table
from gamine.model.problem import Problem
from gamine.model.segregation import objectives_by_step
from gamine.options.commands import AnalysisOptions
from gamine.options.search import SearchOptions
from gamine.own_method import run_method
from gamine.progress import stage


@dataclass(frozen=True, eq=False)
class Solution:
    """A plan, with the input and the options that led to it.

    `outcome` is the plan in node numbers. The methods make tables of it in the user's ids.
    """

    instance: Instance
    search_options: SearchOptions
    analysis_options: AnalysisOptions
    outcome: Outcome
    given_plan: Table | None = None  # the user's own table, if the plan came from one

    @property
    def min_quality(self) -> float | None:
        """The lowest nDCG of any list whose quality is known."""
        ndcg = self.outcome.ndcg
        return None if ndcg is None else float(ndcg[~self.instance.unscored].min(initial=1))

    @property
    def min_quality_kept(self) -> float | None:
        """The least share of its own nDCG that a list keeps, if the threshold is such a share."""
        problem, after = self.instance.problem, self.outcome.ndcg
        if problem.relative_to != "current" or not problem.initial_quality or after is None:
            return None
        scored = (problem.initial_quality.ndcg > 0) & ~self.instance.unscored
        return float(np.min(after[scored] / problem.initial_quality.ndcg[scored], initial=1))

    @property
    def bound_budget(self) -> int:
        """How many rewirings the bound allows for.

        A run that stopped at its `until` goal is compared only with plans of its own length.
        """
        if self.outcome.stop_reason == "until":
            return len(self.outcome.edges)
        return self.search_options.budget

    def gain_bound(self) -> float:
        """Prove a limit on what any plan of `bound_budget` rewirings could gain."""
        # The bound may spend effort in proportion to the search's rounds. The search records one
        # exposure in each round, so those are counted.
        rounds = int(np.sum(~np.isnan(self.outcome.exposures)))
        return gain_bound(self.instance.problem, self.bound_budget, rounds)

    def rewirings(self) -> pd.DataFrame:
        """A row per step. Names and relevance are there where they are known."""
        outcome, instance = self.outcome, self.instance
        ends = {
            "source": outcome.sources,
            "old_target": outcome.old_targets,
            "new_target": outcome.new_targets,
        }
        table = pd.DataFrame({"step": np.arange(1, len(outcome.edges) + 1)})
        table = table.assign(**{end: instance.nodes.names(nodes) for end, nodes in ends.items()})
        table = table.assign(gain=outcome.gains, exposure=outcome.exposures)
        if "name" in instance.nodes.captions:
            for end, nodes in ends.items():
                table[f"{end}_name"] = instance.nodes.captions["name"].to_numpy()[nodes]
        if relevance := instance.problem.relevance:
            table["old_relevance"] = relevance.of_pairs(outcome.sources, outcome.old_targets)
            table["new_relevance"] = relevance.of_pairs(outcome.sources, outcome.new_targets)
        costs = instance.problem.costs
        return table.assign(
            old_cost=costs[outcome.old_targets], new_cost=costs[outcome.new_targets]
        )

    def edges(self) -> Table:
        """Return the rewired graph's edges, in the order of the input's rows."""
        with stage("Listing the edges"):
            return self.instance.edge_table(self.outcome.graph)

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """Every node before and after. Without relevance, the quality columns are empty."""
        problem, initial = self.instance.problem, self.instance.problem.initial_quality
        before = State(problem.graph, self.instance.known_ndcg(initial.ndcg if initial else None))
        after = State(self.outcome.graph, self.instance.known_ndcg(self.outcome.ndcg))
        return node_table(self.instance.nodes, problem.start, before, after)

    def segregation(self) -> pd.DataFrame:
        """Return the exposure and the segregation at the start and after each step."""
        problem, outcome = self.instance.problem, self.outcome
        columns = objectives_by_step(
            problem.graph,
            problem.costs,
            problem.mu,
            outcome.edges,
            outcome.new_targets,
            outcome.totals,
        )
        return pd.DataFrame(columns)

    def trade_off(self) -> pd.DataFrame:
        """Repeat the search under each threshold. For a user's own plan, the search is Gamine."""
        problem, curves = self.instance.problem, []
        for quality in sorted(set(map(float, self.analysis_options.trade_off))):
            outcome = self.outcome
            if quality != problem.quality or self.given_plan is not None:
                other, title = self.instance.problem_at(quality), f"Quality {quality:g}"
                outcome = search(other, self.search_options, title)
            steps = np.arange(len(outcome.totals))
            curves.append(
                pd.DataFrame({"quality": quality, "step": steps, "exposure": outcome.totals})
            )
        return pd.concat(curves).dropna().reset_index(drop=True)

    def robustness(self) -> pd.DataFrame:
        return robustness_table(self.instance, self.outcome.graph.targets, self.search_options.seed)

    def transfer(self, *, halve_counts: bool = False) -> pd.DataFrame:
        """Score the plan, blocking and a new plan on the later graph and on held-out halves."""
        rows = [row for pair in later_pair(self.instance) for row in self._tested(pair)]
        if halve_counts or self.analysis_options.holdout is not None:
            for pair in self._halvings():
                rows += self._tested(pair)
        return pd.DataFrame(rows, columns=["test", *Transfer._fields])

    def _halvings(self) -> Iterator[GraphPair]:
        # Counts may be too few to halve, which the summary then says. `holdout` was checked before.
        with suppress(InputError):
            yield from halvings(self.instance, self.search_options.seed)

    def _tested(self, pair: GraphPair) -> list[tuple[object, ...]]:
        """Return the rows of the transfer table for one pair of graphs."""
        test, here, there, numbers = pair
        plan = self.outcome
        if here is not self.instance:
            plan = search(here.problem, self.search_options, f"Plan, {test}")
        new_plan = search(there.problem, self.search_options, f"New plan, {test}")
        by_method = transfers(here.problem, plan, there.problem, new_plan, numbers)
        return [(test, *row) for row in by_method]


FURTHER_TABLES = {
    "segregation": Solution.segregation,
    "trade_off": Solution.trade_off,
    "robustness": Solution.robustness,
    "transfer": Solution.transfer,
}


def search(problem: Problem, options: SearchOptions, title: str) -> Outcome:
    """Run a built-in algorithm or an own method, and show its progress under this title."""
    with stage(title, options.budget + MOST_ATTEMPTS * options.refine, "step") as bar:
        if callable(options.algorithm):
            return run_method(options.algorithm, problem, options, bar.update)
        return rewire(problem, options, bar.update)
