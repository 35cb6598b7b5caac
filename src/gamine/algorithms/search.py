"""The loop that all algorithms share, and the scoring of the moves that they make.

In this module, a step is one or more rewirings, never a click of a walk.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from gamine.algorithms.outcome import Outcome, StopReason
from gamine.algorithms.rewired_graph import Move, RewiredGraph, as_arrays
from gamine.model.iterated_walk import IteratedWalk
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions

Progress = Callable[[int], object]  # takes the number of new rewirings

LOOKAHEAD = 32  # how many upcoming moves may have their vectors solved ahead of need


def silent(_: int) -> None:
    """The progress callback that reports nothing."""


class Search(ABC):
    """The base of all algorithms. A subclass precomputes in its constructor, and defines `step`."""

    exhausted: StopReason = "no_gain"  # the reason to report when no move is left
    only_candidates = False  # whether new targets must be candidates even at quality 0
    stride = LOOKAHEAD  # steps between checks of whether the goal (`until`) is reached

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        self.problem, self.options = problem, options
        self.rewired = RewiredGraph(problem, only_candidates=self.only_candidates)
        self._replay = Replay(self.rewired)

    @classmethod
    def solve(cls, problem: Problem, options: SearchOptions) -> Outcome:
        return cls(problem, options).run()

    @abstractmethod
    def step(self) -> bool:
        """Apply one or more moves to `rewired`. Return False if there is none to make."""

    def last_step(self) -> bool:
        """Try again at a higher accuracy after `step` found no move. Return True on success."""
        return False

    def totals(self) -> Sequence[float]:
        """Return total exposure at the start and after each move; NaN where it is not known."""
        return self._replay.totals()

    def plan(self, progress: Progress = silent) -> StopReason:
        """Make moves until the budget, the goal or a lack of moves ends the run, and say which."""
        moves = self.rewired.moves
        while (done := len(moves)) < self.options.budget:
            if done % self.stride == 0 and self._reached(self.stride):
                return "until"
            if not (self.step() or self.last_step()):
                return self.exhausted
            progress(len(moves) - done)
        return "budget"

    def run(self, progress: Progress = silent) -> Outcome:
        """Make a plan and score it. A plan that passes the goal is cut back to the goal."""
        reason = self.plan(progress)
        if not self._reached(len(self.rewired.moves) + 1):
            return outcome_of(self.rewired, self.totals(), reason)
        count = next(step for step, total in enumerate(self.totals()) if total <= self._goal)
        return outcome_of(self.rewired.first(count), self.totals()[: count + 1], "until")

    @property
    def _goal(self) -> float:
        return (self.options.until or 0) * self.totals()[0]

    def _reached(self, within: int) -> bool:
        """Return whether there is a goal, and one of the last `within` totals meets it."""
        return self.options.until is not None and any(
            np.less_equal(self.totals()[-within:], self._goal)
        )


class WalkingSearch(Search):
    """A search that consults exposure and visits at every step."""

    precise = False
    walk_kind = Walk
    stride = 1

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        self.walk = self.walk_kind.of(problem, precise=self.precise)
        self._totals = [self.walk.total]

    def take(self, move: Move, upcoming: Sequence[Move] = ()) -> None:
        """Make a move and record the new total. `upcoming` names the likeliest next moves."""
        redirect(self.walk, move, upcoming)
        self.rewired.apply(move)
        self._totals.append(self.walk.total)

    def totals(self) -> Sequence[float]:
        return self._totals

    def last_step(self) -> bool:
        """Polish and try again: on a busy edge, a τ too small for the usual grid can matter."""
        if self.walk.polished:
            return False
        self.walk.refresh(polish=True)
        return self.step()


def redirect(walk: Walk, move: Move, upcoming: Sequence[Move]) -> None:
    """Apply a move to the walk, after telling the walk which moves are likely to follow."""
    walk.expect(*as_arrays(upcoming))
    walk.redirect(*move)


class Replay:
    """Computes the exposure after each move of a rewired graph, but only when asked.

    Catching up on many moves at once is quicker, because their vectors are solved together.
    """

    def __init__(self, rewired: RewiredGraph) -> None:
        self._rewired = rewired
        self._totals: list[float] = []

    @cached_property
    def _walk(self) -> Walk:
        return Walk.of(self._rewired.problem)

    def totals(self, progress: Progress = silent) -> list[float]:
        """Return total exposure at the start and after each move so far."""
        walk, moves = self._walk, self._rewired.moves
        self._totals = self._totals or [walk.total]
        for step in range(len(self._totals) - 1, len(moves)):
            redirect(walk, moves[step], moves[step + 1 : step + 1 + LOOKAHEAD])
            self._totals.append(walk.total)
            progress(1)
        return self._totals

    def caught_up(self) -> Walk:
        """Return the walk, with every move so far applied to it."""
        self.totals()
        return self._walk


def totals_at_every(rewired: RewiredGraph, every: int, progress: Progress = silent) -> list[float]:
    """Return total exposure at the start and after each move, computing only some of the totals.

    The total is computed after each group of `every` moves and after the last move. The rest are
    NaN.
    """
    if every == 1:
        return Replay(rewired).totals(progress)
    walk = IteratedWalk.of(rewired.problem)
    totals = [walk.total]
    for first in range(0, len(rewired.moves), every):
        moves = rewired.moves[first : first + every]
        # `shift` takes distinct edges, so only the last move of each edge is passed on.
        walk.shift(*as_arrays([Move(*last) for last in dict(moves).items()]))
        walk.settle()
        totals += [*[np.nan] * (len(moves) - 1), walk.total]
        progress(len(moves))
    return totals


def outcome_of(rewired: RewiredGraph, totals: Sequence[float], stop_reason: StopReason) -> Outcome:
    """Collect the moves made into an `Outcome`. `totals` begins with the initial exposure."""
    edges, targets = as_arrays(rewired.moves)
    quality = rewired.quality or rewired.assess()
    return Outcome(
        edges=edges,
        sources=rewired.graph.sources[edges],
        old_targets=np.array(rewired.old_targets, dtype=np.int32),
        new_targets=targets,
        exposures=np.array(totals[1:], dtype=np.float64),
        initial_exposure=float(totals[0]),
        stop_reason=stop_reason,
        ndcg=quality.ndcg if quality else None,
        graph=rewired.graph,
    )
