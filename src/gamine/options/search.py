"""The options of a search for rewirings."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from gamine.errors import InputError, option
from gamine.options.algorithms import ALGORITHMS
from gamine.options.checks import require_choice, require_count, require_fraction

OwnMethod = Callable[[Any], Iterable[Any]]  # takes a `gamine.Task`, and gives `gamine.Rewiring`s
MOST_RANDOM_REWIRINGS = 1_000_000  # BL1 never runs out of moves, so only its budget ends it.


@dataclass(frozen=True)
class SearchOptions:
    """How to search for rewirings."""

    algorithm: str | OwnMethod = "gamine"
    budget: int = 100
    recheck: int = 100  # how many edges' best moves get an exact gain in Gamine; 0 or 1 trusts στ
    seed: int = 0  # for BL1, and for the wrong labels of the robustness table
    refine: bool = False
    until: float | None = None  # stop once at most this share of the exposure is left

    def __post_init__(self) -> None:
        if self.algorithm == "refined":
            raise InputError(f"only a preset calls it 'refined'; use {option('refine', True)}")
        if mms := re.fullmatch(r"(mms(?:-unpruned)?)-(\d+\.?\d*)", str(self.algorithm)):
            name, threshold = option("algorithm", mms[1]), option("harm_threshold", float(mms[2]))
            raise InputError(f"only a preset calls it {mms[0]!r}; use {name} with {threshold}")
        if not callable(self.algorithm):
            require_choice("algorithm", self.algorithm, list(ALGORITHMS))
        require_count("budget", self.budget)
        if self.algorithm == "bl1" and self.budget > MOST_RANDOM_REWIRINGS:
            raise InputError(f"the budget of bl1 is above the limit of {MOST_RANDOM_REWIRINGS:,}")
        require_count("recheck", self.recheck)
        require_count("seed", self.seed)
        if self.until is not None:
            require_fraction("until", self.until, allow_zero=True)
        if self.refine and self.algorithm != "gamine":
            raise InputError(f"refine improves on gamine; it does not apply to {self.name}")

    @property
    def name(self) -> str:
        """The algorithm's name in messages and results."""
        if not callable(self.algorithm):
            return self.algorithm
        function = getattr(self.algorithm, "func", self.algorithm)  # as in `functools.partial`
        return f"the own method {getattr(function, '__name__', type(function).__name__)}"
