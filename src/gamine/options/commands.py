"""The options that only the tool has. No job of the pipeline may import this module."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gamine.errors import InputError, option
from gamine.options.checks import require_count, require_fraction, require_number
from gamine.options.tables import Heading

LENGTH = 5  # of the lists that `lists` and `demote` make by default, as in most of the paper
LONGEST_LIST = 2000  # of `demote`, whose time for a list grows with the square of its length
MEAN_QUALITY = 0.999  # what `demote` keeps, unless it has another goal
QUALITY = 0.95  # what `rewire` keeps by default, if it has scores
USUAL_PAUSE = 1800  # seconds; web analytics end a session after half an hour
HIGHEST_PRICE = MOST_SMOOTHING = 1e12


def quality_or_default(quality: float | None, *, has_relevance: bool) -> float:
    """Return the threshold of `rewire`: the given one, or else `QUALITY` if there are scores."""
    if quality is not None:
        return quality
    return QUALITY if has_relevance else 0.0


@dataclass(frozen=True)
class AnalysisOptions:
    """What to work out about a plan, besides its exposure."""

    bound: bool = False
    segregation: bool = False
    trade_off: Sequence[float] = ()  # quality thresholds
    robustness: bool = False
    holdout: Heading | None = None  # the column of the edges that names independent samples
    every: int = 1  # a given plan is scored after every so many steps, and after the last

    def __post_init__(self) -> None:
        require_count("every", self.every, least=1)
        if not isinstance(self.trade_off, Iterable):
            raise InputError(f"trade_off must be a list of thresholds, not {self.trade_off!r}")
        # The thresholds are read several times, which would exhaust an iterator.
        vars(self).update(trade_off=tuple(self.trade_off))


@dataclass(frozen=True)
class DemotionOptions:
    """How to choose the penalties. At most one of `price`, `mean_quality` and `until` is set."""

    length: int = LENGTH
    price: float | None = None  # the nDCG that one unit of exposure is worth
    mean_quality: float | None = None  # the least mean nDCG per view
    until: float | None = None  # the largest share of the exposure to leave
    frontier: bool = True

    def __post_init__(self) -> None:
        require_count("length", self.length, least=1)
        if self.price is not None:
            require_number("price", self.price, HIGHEST_PRICE)
        if self.mean_quality is not None:
            require_fraction(option("mean_quality"), self.mean_quality, allow_zero=True)
        if self.until is not None:
            require_fraction(option("until"), self.until, allow_zero=True)

    @property
    def goals(self) -> dict[str, float]:
        """The options that were set to decide the price, by name."""
        goals = {"price": self.price, "mean_quality": self.mean_quality, "until": self.until}
        return {name: value for name, value in goals.items() if value is not None}


@dataclass(frozen=True)
class FitOptions:
    """How to fit the model to a log."""

    smoothing: float | None = None  # clicks to spread over each list; by default, the best number
    # A longer pause, in seconds, ends a walk. By default it is `USUAL_PAUSE`, if the log has times.
    max_pause: float | None = None
    time_format: str | None = None  # a pattern for `strptime`, or the unit of numbers

    def __post_init__(self) -> None:
        if self.smoothing is not None:
            require_number("smoothing", self.smoothing, MOST_SMOOTHING)
        if self.max_pause is not None:
            require_number(option("max_pause"), self.max_pause, math.inf)
