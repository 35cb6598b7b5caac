"""Find a user's penalties, or score their own, and give the results in their ids."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from gamine.algorithms.demotion import prices
from gamine.algorithms.demotion.look_ahead import LookAhead
from gamine.algorithms.demotion.problem import DemotionProblem, Effect, completed
from gamine.analysis.exposure import node_table
from gamine.arrays import Floats, Nodes
from gamine.inputs.candidates import Candidates
from gamine.model.recommender import Recommender, Served
from gamine.options import DemotionOptions, ProblemOptions
from gamine.progress import stage
from gamine.threads import second_core


@dataclass(frozen=True, eq=False)
class DemotionSolution:
    """Penalties for a recommender. As with `Solution`, the tables of results are made from it."""

    candidates: Candidates
    problem_options: ProblemOptions
    options: DemotionOptions
    look_ahead: LookAhead
    penalties: Floats
    price: float | None  # None if the penalties are the user's own
    at_limit: bool  # whether a search ended at the highest price that it may try

    @classmethod
    @second_core()
    def find(
        cls, candidates: Candidates, problem_options: ProblemOptions, options: DemotionOptions
    ) -> Self:
        alpha, shape, costs = problem_options.alpha, problem_options.shape, candidates.nodes.costs
        with stage("Pricing", unit="price", shown=options.progress) as bar:
            recommender = Recommender(candidates.relevance, options.length, alpha, shape)
            look_ahead = LookAhead(
                DemotionProblem(recommender, costs, candidates.start, problem_options.quality)
            )
            given = (candidates, problem_options, options, look_ahead)
            if candidates.penalties is not None:
                return cls(*given, completed(candidates.penalties, costs), None, False)
            if options.price is not None:
                found = prices.Found(float(options.price), False)
            elif options.until is not None:
                found = prices.lowest_price_leaving(look_ahead, options.until, bar.update)
            else:
                found = prices.highest_price_keeping(look_ahead, options.least_mean, bar.update)
            return cls(*given, look_ahead.penalties(found.price), *found)

    @property
    def problem(self) -> DemotionProblem:
        return self.look_ahead.problem

    @cached_property
    def before(self) -> Served:
        return self.problem.serve(np.zeros(len(self.penalties)))

    @cached_property
    def after(self) -> Served:
        return self.problem.serve(self.penalties)

    @property
    def effect(self) -> Effect:
        visits, changed = self.nodes.visits_after.to_numpy(copy=True), self.after.new_links.sum()
        return Effect.of(visits, self.problem.costs, self.after.ndcg, int(changed))

    @cached_property
    def new_targets(self) -> Nodes:
        """Of the links that the scores alone would not give."""
        after = self.after.graph
        return after.targets[self.before.graph.edges_between(after.sources, after.targets) < 0]

    @cached_property
    def nodes(self) -> pd.DataFrame:
        states = [(served.graph, served.ndcg) for served in (self.before, self.after)]
        with stage("Scoring the nodes", shown=self.options.progress):
            table = node_table(self.candidates.nodes, self.problem.start, *states)
        return table.assign(penalty=self.penalties, penalty_share=self.after.penalty_shares)

    def main_tables(self) -> dict[str, pd.DataFrame]:
        nodes, graph = self.candidates.nodes, self.after.graph
        ids = nodes.ids.infer_objects()
        penalties = pd.DataFrame({"node": ids, "penalty": self.penalties, "cost": nodes.costs})
        if self.problem.quality > 0:
            penalties["penalty_share"] = self.after.penalty_shares
        return {
            "penalties": penalties.join(nodes.captions),
            "edges": pd.DataFrame({"source": ids[graph.sources], "target": ids[graph.targets]}),
            "nodes": self.nodes,
        }

    @second_core()
    def frontier(self) -> pd.DataFrame:
        tried = prices.frontier_prices(self.problem, self.price)
        with stage("Tracing the frontier", 2 * len(tried), "price", self.options.progress) as bar:
            points = prices.frontier(self.look_ahead, tried, bar.update)
        return pd.DataFrame(
            {"method": method, "price": price, "left": self.problem.left(effect)}
            | qualities(effect)
            for method, price, effect in points
        )


def qualities(effect: Effect) -> dict[str, float]:
    """What the frontier and the summary both say of the lists."""
    return {
        "mean_quality": 1 - effect.lost,
        "min_quality": effect.min_quality,
        "changed_links": effect.changed_links,
    }
