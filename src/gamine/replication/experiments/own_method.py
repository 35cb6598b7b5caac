"""Run a researcher's own method in a cell. Its rewirings are checked and scored like any plan's."""

import sys
from collections.abc import Callable, Iterable, Sized
from functools import cache
from importlib import util
from importlib.machinery import SourceFileLoader
from itertools import islice
from pathlib import Path
from types import ModuleType
from typing import Any

from gamine.algorithms.given import IllegalStep, Step, apply_step
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.algorithms.search import Replay, outcome_of
from gamine.errors import InputError
from gamine.model.problem import Problem
from gamine.options import SearchOptions
from gamine.task import Rewiring, Task, node_number

OwnMethod = Callable[[Task], Iterable[Rewiring]]


def run_own(file: Path, function: str, problem: Problem, options: SearchOptions) -> Outcome:
    if not callable(method := getattr(_imported(file.resolve()), function, None)):
        raise InputError(f"{file} has no function {function!r}")
    return run_method(method, problem, options)


@cache
def _imported(file: Path) -> ModuleType:
    """Numba's cache and process pools find a function again by the name of its module."""
    sys.path.append(str(file.parent))
    name = file.stem
    if "." in name or getattr(util.find_spec(name), "origin", None) != str(file):
        name = "gamine_own_method"  # Importing the file's own name would not find this file.
    loader = SourceFileLoader(name, str(file))
    spec: Any = util.spec_from_loader(name, loader)
    sys.modules[name] = module = util.module_from_spec(spec)
    loader.exec_module(module)
    return module


def run_method(method: OwnMethod, problem: Problem, options: SearchOptions) -> Outcome:
    rewired = RewiredGraph(problem)
    replay = Replay(rewired)
    if not isinstance(rewirings := method(Task(rewired, replay, options)), Iterable):
        raise InputError(f"a method must yield or return rewirings, not {rewirings!r}")
    if isinstance(rewirings, Sized) and len(rewirings) > options.budget:
        raise InputError(f"{len(rewirings)} rewirings are more than the budget, {options.budget}")
    for number, rewiring in enumerate(islice(rewirings, options.budget), 1):
        try:
            apply_step(rewired, _as_step(rewiring, rewired.graph.node_count))
        except IllegalStep as error:
            raise InputError(f"step {number}, {rewiring!r}, is illegal: {error}") from None
    spent = len(rewired.moves) == options.budget
    return outcome_of(rewired, replay.totals(), "budget" if spent else "end_of_plan")


def _as_step(rewiring: object, node_count: int) -> Step:
    if not isinstance(rewiring, Rewiring):
        raise IllegalStep("it is not a gamine.Rewiring")
    return Step(*(node_number(node, node_count) for node in vars(rewiring).values()))
