"""Solve an instance for a user, or score their plan, and give the results in their own ids."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import numpy as np
import pandas as pd

from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import MOST_ATTEMPTS
from gamine.algorithms.rewire import rewire
from gamine.algorithms.search import outcome_of, totals_at_every
from gamine.algorithms.transfer import Transfer, transfers
from gamine.analysis import cautions
from gamine.analysis.exposure import node_table
from gamine.analysis.robustness import robustness_table
from gamine.errors import warn
from gamine.inputs.instance import Instance
from gamine.inputs.other_graphs import graph_pairs
from gamine.inputs.plans import check_plan
from gamine.io.table import Table
from gamine.model.problem import Problem
from gamine.model.segregation import objectives_by_step
from gamine.model.solve_cache import SolveCache
from gamine.options import AnalysisOptions, SearchOptions, require_quality
from gamine.progress import stage
from gamine.threads import second_core

Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Solution:
    """A plan for an instance, from which the tables of results are made in the user's ids.

    `outcome` is the plan as the engine returns it, in node numbers. The command line writes a
    solution to a folder, and the Python interface turns it into a `Result`.
    """

    instance: Instance
    search_options: SearchOptions
    analysis_options: AnalysisOptions
    outcome: Outcome

    @classmethod
    def find(
        cls, instance: Instance, search_options: SearchOptions, analysis_options: AnalysisOptions
    ) -> Self:
        """Search for a plan."""
        instance = _prepared(instance, search_options, analysis_options)
        for caution in cautions.about_search(instance, search_options, analysis_options.trade_off):
            warn(caution)
        outcome = _search(instance.problem, search_options, "Rewiring", analysis_options.progress)
        return cls(instance, search_options, analysis_options, outcome)

    @classmethod
    @second_core()
    def of_plan(
        cls,
        instance: Instance,
        plan: Table,
        search_options: SearchOptions,
        analysis_options: AnalysisOptions,
    ) -> Self:
        """Check and score the user's own plan. Its length becomes the budget."""
        instance = _prepared(instance, search_options, analysis_options)
        rewired = check_plan(plan, instance)
        with stage("Scoring", len(plan), "step", analysis_options.progress) as bar:
            totals = totals_at_every(rewired, analysis_options.every, bar.update)
        outcome = outcome_of(rewired, totals, "end_of_plan")
        return cls(instance, replace(search_options, budget=len(plan)), analysis_options, outcome)

    def __post_init__(self) -> None:
        for caution in self.cautions:
            warn(caution)

    @property
    def cautions(self) -> list[str]:
        return list(cautions.about_plan(self.instance, self.outcome))

    @property
    def min_quality_kept(self) -> float | None:
        """The least share of its own nDCG that a list keeps, if the threshold is such a share."""
        problem, after = self.instance.problem, self.outcome.ndcg
        if problem.relative_to != "current" or not problem.initial_quality or after is None:
            return None
        scored = problem.initial_quality.ndcg > 0
        return float(np.min(after[scored] / problem.initial_quality.ndcg[scored], initial=1))

    @property
    def bound_budget(self) -> int:
        """How many rewirings the bound allows for.

        A run that stopped at its `until` goal is compared only with plans of its own length.
        """
        if self.outcome.stop_reason == "until":
            return len(self.outcome.edges)
        return self.search_options.budget

    def gain_bound(self) -> float | None:
        if not self.analysis_options.bound:
            return None
        # The bound may work in proportion to the search, which records one exposure per round.
        rounds = int(np.sum(~np.isnan(self.outcome.exposures)))
        problem, budget = self.instance.problem, self.bound_budget
        with stage("Bounding the best possible gain", shown=self.analysis_options.progress):
            return or_none("a bound", lambda: gain_bound(problem, budget, rounds))

    def rewirings(self) -> pd.DataFrame:
        """A row per step. Names and relevance are there where they are known."""
        outcome, instance = self.outcome, self.instance
        ends = {
            "source": outcome.sources,
            "old_target": outcome.old_targets,
            "new_target": outcome.new_targets,
        }
        table = pd.DataFrame({"step": np.arange(1, len(outcome.edges) + 1)})
        table = table.assign(**{end: instance.names(nodes) for end, nodes in ends.items()})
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
        with stage("Listing the edges", shown=self.analysis_options.progress):
            return self.instance.edge_table(self.outcome.graph)

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """Every node before and after. Without relevance, the quality columns are empty."""
        problem, initial = self.instance.problem, self.instance.problem.initial_quality
        before = (problem.graph, initial.ndcg if initial else None)
        after = (self.outcome.graph, self.outcome.ndcg)
        with stage("Scoring the nodes", shown=self.analysis_options.progress):
            return node_table(self.instance.nodes, problem.start, before, after)

    def main_tables(self) -> dict[str, pd.DataFrame]:
        """The tables that every folder of results has."""
        edges = self.instance.with_lone_nodes(self.edges(), self.outcome.graph)
        return {"rewirings": self.rewirings(), "edges": edges.as_headed(), "nodes": self.nodes}

    @property
    def further_makers(self) -> dict[str, Callable[[], pd.DataFrame]]:
        """What makes each optional table that was asked for, by the table's name."""
        makers = {
            "segregation": self._segregation,
            "trade_off": self._trade_off,
            "robustness": self._robustness,
        }
        asked = {name: makers[name] for name in makers if getattr(self.analysis_options, name)}
        has_tests = self.instance.later or self.instance.samples
        return asked | ({"transfer": self._transfer} if has_tests else {})

    def further_tables(self) -> dict[str, pd.DataFrame]:
        made = {}
        for name, make in self.further_makers.items():
            with stage(f"Making the table {name}", shown=self.analysis_options.progress):
                made[name] = or_none(f"the table {name}", make)
        return {name: table for name, table in made.items() if table is not None}

    def _segregation(self) -> pd.DataFrame:
        problem, outcome = self.instance.problem, self.outcome
        columns = objectives_by_step(
            problem.graph,
            problem.costs,
            self.search_options.harm_threshold,
            outcome.edges,
            outcome.new_targets,
            outcome.totals,
        )
        return pd.DataFrame(columns)

    def _trade_off(self) -> pd.DataFrame:
        """Repeat the search under each threshold. For a user's own plan, the search is Gamine."""
        problem, curves = self.instance.problem, []
        for quality in sorted(set(map(float, self.analysis_options.trade_off))):
            outcome = self.outcome
            if quality != problem.quality or outcome.stop_reason == "end_of_plan":
                other, title = replace(problem, quality=quality), f"Quality {quality:g}"
                outcome = _search(other, self.search_options, title, self.analysis_options.progress)
            steps = np.arange(len(outcome.totals))
            curves.append(
                pd.DataFrame({"quality": quality, "step": steps, "exposure": outcome.totals})
            )
        return pd.concat(curves).dropna().reset_index(drop=True)

    def _robustness(self) -> pd.DataFrame:
        return robustness_table(self.instance, self.outcome.graph.targets, self.search_options.seed)

    def _transfer(self) -> pd.DataFrame:
        def plan_for(instance: Instance, title: str) -> Outcome:
            if instance is self.instance:
                return self.outcome
            progress = self.analysis_options.progress
            return _search(instance.problem, self.search_options, title, progress)

        rows = []
        for test, here, there, numbers in graph_pairs(self.instance, self.search_options.seed):
            plan, new_plan = plan_for(here, f"Plan, {test}"), plan_for(there, f"New plan, {test}")
            found = transfers(here.problem, plan, there.problem, new_plan, numbers)
            rows += [(test, *row) for row in found]
        return pd.DataFrame(rows, columns=["test", *Transfer._fields])


def _prepared(
    instance: Instance, search_options: SearchOptions, analysis_options: AnalysisOptions
) -> Instance:
    """Check the thresholds, warn about the input, and let a trade-off's searches share solves."""
    problem = instance.problem
    for quality in analysis_options.trade_off:
        require_quality(quality, has_relevance=problem.relevance is not None)
    for caution in cautions.about_input(instance, search_options, analysis_options.trade_off):
        warn(caution)
    if not analysis_options.trade_off:
        return instance
    problem = replace(problem, solve_cache=SolveCache(problem.graph, "shared"))
    return replace(instance, problem=problem)


@second_core()
def _search(problem: Problem, search_options: SearchOptions, title: str, progress: bool) -> Outcome:
    steps = search_options.budget
    if search_options.refine:
        steps += MOST_ATTEMPTS
    with stage(title, steps, "step", progress) as bar:
        return rewire(problem, search_options, bar.update)


@second_core()
def or_none(what: str, compute: Callable[[], Value]) -> Value | None:
    """Compute an optional result. If that fails, only warn, so that the main result is kept."""
    try:
        return compute()
    except (ArithmeticError, MemoryError) as error:
        warn(f"the results stand, but without {what}: {str(error) or 'memory ran out'}")
    except KeyboardInterrupt:
        warn(f"interrupted; the results stand, but without {what}")
    return None
