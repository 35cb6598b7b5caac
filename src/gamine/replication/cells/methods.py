"""Name the algorithms that a cell can run: the built-in ones, and a preset's own methods."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from gamine.options.algorithms import ALGORITHMS
from gamine.replication.cells.cell import BOUND, BY_RANK

# The keys of a preset that apply to every cell.
CELL_SETTINGS = ("budget", "recheck", "seed", "discount", "relative_to")
# In a path, an algorithm with a threshold of harm names it. These names have the paper's usual one.
_IN_PATHS = {
    f"{name}-1.0" if "harm_threshold" in entry.options else name: entry
    for name, entry in ALGORITHMS.items()
}
BUILT_IN = (*_IN_PATHS, "refined", BY_RANK, BOUND)
# On binary costs, every μ gives the same. On graded ones, few nodes or none would reach μ = 1.
RIVALS = tuple(name.replace("-1.0", "-0.6") for name, entry in _IN_PATHS.items() if entry.rival)
RANDOM = tuple(name for name, entry in _IN_PATHS.items() if "seed" in entry.options)
SEED_ENDING = r"-seed[1-9]\d*"  # its number is added to the preset's seed


class Method(NamedTuple):
    """An entry of a preset's `methods`: a function in a file, or a built-in algorithm."""

    name: str
    file: str | None = None
    function: str | None = None
    algorithm: str | None = None
    params: Mapping[str, Any] = {}  # the function's keyword arguments, or the algorithm's options
    random: bool = False


def method_pattern(number: str, methods: Iterable[str] = (), random: Iterable[str] = ()) -> str:
    """Return a regular expression that matches every algorithm that a cell's path may name.

    `number` is the pattern for the μ of MMS. `methods` names the preset's methods, and `random`
    those among them whose name may end in a seed.
    """
    names = map(re.escape, [*BUILT_IN, *methods])
    seeded = (re.escape(name) + SEED_ENDING for name in (*RANDOM, *random))
    return "|".join([*names, *seeded, f"mms(?:-unpruned)?-{number}"])


def with_seed(method: str, draw: int) -> str:
    """Name a random method's run in which `draw` is added to the preset's seed."""
    return f"{method}-seed{draw}" if draw else method


def without_seed(algorithm: str) -> str:
    """Remove the ending that `with_seed` adds: "bl1-seed2" becomes "bl1"."""
    return re.sub(f"{SEED_ENDING}$", "", algorithm)


def draw_of(algorithm: str, method: str) -> int:
    """Return the draw for which `with_seed` turns `method` into `algorithm`."""
    return int(algorithm[len(f"{method}-seed") :] or 0)


def options_of(algorithm: str) -> list[str]:
    """List the search options that have an effect on a built-in algorithm, besides the budget."""
    if algorithm in (BOUND, "refined", BY_RANK):
        return [] if algorithm == BOUND else ["recheck", "until"]
    return [*ALGORITHMS[re.sub(r"-\d.*", "", algorithm)].options, "until"]
