"""Run a researcher's own method. Its rewirings are checked and scored like those of any plan."""

import time
from collections.abc import Iterable, Sized
from itertools import islice

from gamine.algorithms.given import IllegalStep, Step, apply_step
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.algorithms.search import Progress, Replay, outcome_of, silent
from gamine.errors import InputError
from gamine.model.problem import Problem
from gamine.options.search import OwnMethod, SearchOptions
from gamine.task import Rewiring, Task, node_number


def run_method(
    method: OwnMethod,
    problem: Problem,
    options: SearchOptions,
    progress: Progress = silent,
    *,
    seeded: bool = True,
) -> Outcome:
    """Apply the method's rewirings until the budget is spent or the goal is reached.

    An illegal rewiring is an error, and so is asking for a seed unless the method is `seeded`.
    """
    rewired = RewiredGraph(problem)
    replay = Replay(rewired)
    rewirings = _rewirings(method, Task(rewired, replay, options, seeded=seeded))
    if isinstance(rewirings, Sized) and len(rewirings) > options.budget:
        raise InputError(f"{len(rewirings)} rewirings are more than the budget, {options.budget}")

    def reached_goal() -> bool:
        totals = [] if options.until is None else replay.totals()
        return bool(totals) and totals[-1] <= (options.until or 0) * totals[0]

    for rewiring in islice(rewirings, 0 if reached_goal() else options.budget):
        _apply(rewiring, rewired)
        progress(1)
        if reached_goal():
            break
    if reached_goal():
        return outcome_of(rewired, replay.totals(), "until")
    spent = len(rewired.moves) == options.budget
    return outcome_of(rewired, replay.totals(), "budget" if spent else "end_of_plan")


def time_method(
    method: OwnMethod, problem: Problem, options: SearchOptions, *, seeded: bool = True
) -> float:
    """Return the seconds that the method takes, including its calls to the `Task`.

    The time taken to check and apply its rewirings is left out.
    """
    rewired = RewiredGraph(problem)
    task = Task(rewired, Replay(rewired), options, seeded=seeded)
    seconds, resumed = 0.0, time.perf_counter()
    for rewiring in islice(_rewirings(method, task), options.budget):
        seconds += time.perf_counter() - resumed
        _apply(rewiring, rewired)
        resumed = time.perf_counter()
    return seconds + time.perf_counter() - resumed


def _rewirings(method: OwnMethod, task: Task) -> Iterable[Rewiring]:
    """Call the method, and check that its result can be iterated over."""
    if not isinstance(rewirings := method(task), Iterable):
        raise InputError(f"a method must yield or return rewirings, not {rewirings!r}")
    return rewirings


def _apply(rewiring: object, rewired: RewiredGraph) -> None:
    """Apply one rewiring, or raise an `InputError` that says which step is illegal and why."""
    try:
        if not isinstance(rewiring, Rewiring):
            raise IllegalStep("it is not a gamine.Rewiring")
        count = rewired.graph.node_count
        apply_step(rewired, Step(*(node_number(node, count) for node in vars(rewiring).values())))
    except IllegalStep as error:
        step = len(rewired.moves) + 1
        raise InputError(f"step {step}, {rewiring!r}, is illegal: {error}") from None
