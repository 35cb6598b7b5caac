"""What the algorithms share: precompute in the constructor, then choose one move per step."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from gamine.algorithms.draft import Draft, Move, as_arrays
from gamine.algorithms.outcome import Outcome, StopReason
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options import Options

Progress = Callable[[], object]


def silent() -> None:
    """The progress callback that reports nothing."""


class Search(ABC):
    exhausted: StopReason = "no_gain"
    only_candidates = False

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.draft = Draft(problem, only_candidates=self.only_candidates)

    @classmethod
    def solve(cls, problem: Problem, options: Options) -> Outcome:
        return cls(problem, options).run()

    @abstractmethod
    def step(self) -> bool:
        """Apply one more move to the draft, or return False if there is none to make."""

    def last_step(self) -> bool:
        """Look closer for a move, where `step` found none."""
        return False

    def totals(self) -> Sequence[float]:
        """Total exposure at the start and after each move so far."""
        return replay(self.draft)

    def run(self, progress: Progress = silent) -> Outcome:
        while len(self.draft.moves) < self.options.budget:
            if not (self.step() or self.last_step()):
                return outcome_of(self.draft, self.totals(), self.exhausted)
            progress()
        return outcome_of(self.draft, self.totals(), "budget")


class WalkingSearch(Search):
    """A search that consults exposure and visits at every step."""

    precise = False

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        self.walk = Walk.of(problem, precise=self.precise)
        self._totals = [self.walk.total]

    def take(self, move: Move, upcoming: Sequence[Move] = ()) -> None:
        redirect(self.walk, move, upcoming)
        self.draft.apply(move)
        self._totals.append(self.walk.total)

    def totals(self) -> Sequence[float]:
        return self._totals


def redirect(walk: Walk, move: Move, upcoming: Sequence[Move]) -> None:
    edges, targets = as_arrays(upcoming)
    touched = np.column_stack([walk.graph.targets[edges], targets]).ravel()
    walk.redirect(*move, walk.graph.sources[edges], touched)


def replay(draft: Draft) -> list[float]:
    walk = Walk.of(draft.problem)
    totals = [walk.total]
    for step, move in enumerate(draft.moves):
        redirect(walk, move, draft.moves[step + 1 : step + 33])
        totals.append(walk.total)
    return totals


def outcome_of(draft: Draft, totals: Sequence[float], stop_reason: StopReason) -> Outcome:
    edges, targets = as_arrays(draft.moves)
    quality = draft.quality or draft.assess()
    return Outcome(
        edges=edges,
        sources=draft.graph.sources[edges],
        old_targets=np.array(draft.old_targets, dtype=np.int32),
        new_targets=targets,
        exposures=np.array(totals[1:], dtype=np.float64),
        initial_exposure=float(totals[0]),
        stop_reason=stop_reason,
        ndcg=quality.ndcg if quality else None,
        graph=draft.graph,
    )
