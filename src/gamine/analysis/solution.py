"""Solve an instance for a user, and give the results in the user's own ids."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from tqdm import tqdm

from gamine.algorithms.bound import gain_bound
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import TRIALS
from gamine.algorithms.rewire import rewire
from gamine.analysis.exposure import by_node
from gamine.errors import warn
from gamine.intake.instance import Instance
from gamine.io.table import Table
from gamine.kernels.ndcg import ROUNDING
from gamine.model.segregation import objectives_by_step
from gamine.options import Options


@dataclass(frozen=True, eq=False)
class Solution:
    instance: Instance
    options: Options
    outcome: Outcome

    @classmethod
    def find(cls, instance: Instance, options: Options, *, progress: bool) -> Self:
        """Warns of what may surprise. The progress bar shows only on a terminal."""
        for note in _notes(instance, options):
            warn(note)
        steps = options.budget + (TRIALS if options.refine else 0)
        hidden = None if progress else True
        with tqdm(total=steps, desc="Rewiring", unit="step", leave=False, disable=hidden) as bar:
            outcome = rewire(instance.problem, options, bar.update)
        for note in _notes_on_plan(instance, outcome):
            warn(note)
        return cls(instance, options, outcome)

    def gain_bound(self) -> float | None:
        """None if it fails, which must not cost the user a finished search."""
        try:
            return gain_bound(self.instance.problem, self.options.budget)
        except (ArithmeticError, MemoryError) as error:
            warn(f"the results stand, but without a bound: {str(error) or 'memory ran out'}")
            return None

    def rewirings(self) -> pd.DataFrame:
        outcome, names = self.outcome, self.instance.names
        columns = {
            "step": np.arange(1, len(outcome.edges) + 1),
            "source": names(outcome.sources),
            "old_target": names(outcome.old_targets),
            "new_target": names(outcome.new_targets),
            "gain": outcome.gains,
            "exposure": outcome.exposures,
        }
        return pd.DataFrame(columns)

    def edges(self) -> Table:
        return self.instance.edge_table(self.outcome.graph)

    def nodes(self) -> pd.DataFrame:
        """Every node before and after. Without relevance, the quality columns are empty."""
        problem, initial = self.instance.problem, self.instance.problem.initial_quality
        table = pd.DataFrame({"node": self.instance.nodes.ids, "cost": problem.costs})
        for when, graph, ndcg in (
            ("before", problem.graph, initial.ndcg if initial else None),
            ("after", self.outcome.graph, self.outcome.ndcg),
        ):
            for name, values in by_node(problem, graph).items():
                table[f"{name}_{when}"] = values
            table[f"quality_{when}"] = np.nan if ndcg is None else ndcg
        return table.join(self.instance.nodes.captions)

    def segregation(self) -> pd.DataFrame:
        problem, outcome = self.instance.problem, self.outcome
        columns = objectives_by_step(
            problem.graph,
            problem.costs,
            self.options.harm_threshold,
            outcome.edges,
            outcome.new_targets,
            np.append(outcome.initial_exposure, outcome.exposures),
        )
        return pd.DataFrame(columns)


def _notes(instance: Instance, options: Options) -> list[str]:
    problem, notes = instance.problem, []
    if problem.graph.edge_count == 0:
        notes.append(f"{instance.edges.table.origin} has no edges")
    if not problem.costs.any():
        notes.append("every cost is 0, so there is no exposure to reduce")
    elif options.algorithm.startswith("mms") and problem.costs.max() < options.harm_threshold:
        notes.append(f"no cost reaches the harm threshold {options.harm_threshold:g} of mms")
    if problem.quality > 0 and problem.initial_quality:
        below = np.flatnonzero(problem.initial_quality.ndcg < problem.quality - ROUNDING)
        if len(below):
            notes.append(
                f"{len(below)} list(s) start below quality {problem.quality:g}, such as that of "
                f"{instance.nodes.ids[below[0]]!r}; they change only where their nDCG does not fall"
            )
    return notes


def _notes_on_plan(instance: Instance, outcome: Outcome) -> list[str]:
    targets = outcome.new_targets
    if not len(sinks := targets[outcome.graph.degrees[targets] == 0]):
        return []
    return [
        f"{len(sinks):,} of {len(targets):,} rewirings point at a node without a list, such as "
        f"{instance.nodes.ids[sinks[0]]!r}. Walks end there; if such nodes were merely not "
        "crawled, use --drop-sinks"
    ]
