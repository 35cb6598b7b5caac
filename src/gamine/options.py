"""The options of the command line and of Python, with their defaults, checks and limits.

The command line and the Python interface each build these dataclasses, and pass them to a command.
docs/development.md lists the places that a new option needs.

`gamine --help` imports this module, so it must not import NumPy or pandas.
"""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal, TypedDict, get_args

from gamine.errors import InputError, option

Shape = Literal["uniform", "skewed"]
Discount = Literal["position", "rank", "weight"]
RelativeTo = Literal["ideal", "current"]
Algorithm = Literal[
    "gamine",
    "batch",
    "naive",
    "exact",
    "busiest-link",
    "bl1",
    "bl2",
    "bl3",
    "bl4",
    "mms",
    "mms-unpruned",
]
OwnMethod = Callable[[Any], Iterable[Any]]  # takes a `gamine.Task`, and gives `gamine.Rewiring`s
Repeats = Literal["error", "sum"]
DecimalMark = Literal[".", ","]
SearchMode = Literal["auto", "exact", "approximate"]
Confidence = Literal["sigmoid", "log"]
ColumnName = Literal[
    "source",
    "target",
    "weight",
    "rank",
    "node",
    "cost",
    "relevance",
    "name",
    "group",
    "text",
    "embedding",
    "old_target",
    "new_target",
    "penalty",
    "walk",
    "time",
]
Heading = str | int  # a column's name, or its position from 1

# Rounding errors grow with the length of a walk, 1/α; below this they reach the sixth digit.
MIN_ALPHA = 1e-6
MAX_NODES = 20_000_000
MAX_EDGES = 200_000_000
MAX_PAIRS = 1_000_000_000  # rows of relevance
MAX_VIEWS = 200_000_000  # rows of a log
MOST_FOR_EXACT_SEARCH = 200_000  # nodes, under the search "auto"
LENGTH = 5  # of the lists that `lists` and `demote` make by default, as in most of the paper
MEAN_QUALITY = 0.999  # what `demote` keeps, unless it has another goal
HIGHEST_PRICE = MOST_SMOOTHING = LONGEST_PAUSE = 1e12


@dataclass(frozen=True)
class SearchOptions:
    """How to search for rewirings."""

    algorithm: Algorithm | OwnMethod = "gamine"
    budget: int = 100
    recheck: int = 100  # how many edges' best moves get an exact gain in Gamine; 0 or 1 trusts στ
    seed: int = 0  # for BL1, and for the wrong labels of the robustness table
    refine: bool = False
    until: float | None = None  # stop once at most this share of the exposure is left

    def __post_init__(self) -> None:
        if not callable(self.algorithm):
            require_choice("algorithm", self.algorithm, Algorithm)
        require_count("budget", self.budget)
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


@dataclass(frozen=True)
class ProblemOptions:
    """How users walk, what counts as harmful, and which rewirings are permitted."""

    alpha: float = 0.05  # the chance that a walk ends at each step
    shape: Shape = "uniform"
    quality: float = 0.0  # the least nDCG of a changed list
    discount: Discount = "position"
    relative_to: RelativeTo = "ideal"  # with "current", `quality` is a share of a list's own nDCG
    max_per_target: int | None = None
    max_per_source: int | None = None
    avoid_sinks: bool = False
    avoid_harmful: bool = False
    harm_threshold: float | None = None  # the least cost that counts as harmful; see model/harm.py

    def __post_init__(self) -> None:
        require_alpha(self.alpha)
        require_choice("shape", self.shape, Shape)
        require_fraction("quality", self.quality, allow_zero=True)
        if self.harm_threshold is not None:
            require_fraction("harm threshold", self.harm_threshold, allow_zero=False)
        if self.max_per_target is not None:
            require_count("max_per_target", self.max_per_target)
        if self.max_per_source is not None:
            require_count("max_per_source", self.max_per_source)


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
    max_pause: float | None = None  # seconds; a longer pause between two views ends a walk

    def __post_init__(self) -> None:
        if self.smoothing is not None:
            require_number("smoothing", self.smoothing, MOST_SMOOTHING)
        if self.max_pause is not None:
            require_number(option("max_pause"), self.max_pause, LONGEST_PAUSE)


@dataclass(frozen=True)
class ReadOptions:
    """How to make a graph of the user's tables."""

    columns: Mapping[str, Heading] = field(default_factory=dict)  # the user's, by `ColumnName`
    repeats: Repeats = "error"
    label: Mapping[Hashable, float] = field(default_factory=dict)  # costs, by label
    unlabelled: float | None = None  # the cost of a node that has none
    drop_sinks: bool = False
    missing: Sequence[str] = ()  # what the tables write for a missing id or cost
    # These describe text files. Where one is None, it is inferred from each file.
    delimiter: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        require_choice("repeats", self.repeats, Repeats)
        self._check_text_options()
        for name, mapping in (("columns", self.columns), ("label", self.label)):
            if not isinstance(mapping, Mapping):
                raise InputError(f"{name} must be a mapping, not {mapping!r}")
        for name, heading in self.columns.items():
            require_choice("a key of columns", name, ColumnName)
            if not isinstance(heading, str) and not (isinstance(heading, int) and heading > 0):
                raise InputError(
                    f"the {name} column needs a name or a position from 1, not {heading!r}"
                )
        for label, cost in self.label.items():
            require_fraction(f"the cost of the label {label!r}", cost, allow_zero=True)
        if self.unlabelled is not None:
            require_fraction("the cost of unlabelled nodes", self.unlabelled, allow_zero=True)

    def _check_text_options(self) -> None:
        """Check the options for text files, and normalise `missing` and `delimiter`."""
        marks = [self.missing] if isinstance(self.missing, str) else self.missing
        if not isinstance(marks, Collection) or not all(isinstance(mark, str) for mark in marks):
            raise InputError(f"missing must be a list of texts, not {self.missing!r}")
        delimiter = "\t" if self.delimiter in ("\\t", "tab") else self.delimiter
        if delimiter is not None and not re.fullmatch(r'[^"\r\n]', str(delimiter)):
            raise InputError(f"delimiter must be one character, or tab, not {delimiter!r}")
        if self.decimal is not None:
            require_choice("decimal", self.decimal, DecimalMark)
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, TypeError, ValueError):
            raise InputError(f"encoding must be a name like utf-8, not {self.encoding!r}") from None
        vars(self).update(missing=list(marks), delimiter=delimiter)


class ReadKeywords(TypedDict, total=False):
    """The fields of `ReadOptions`, so that a type checker knows them as keyword arguments."""

    columns: Mapping[str, Heading]
    repeats: Repeats
    label: Mapping[Any, float]
    unlabelled: float | None
    drop_sinks: bool
    missing: Sequence[str]
    delimiter: str | None
    decimal: DecimalMark | None
    encoding: str | None


@dataclass(frozen=True)
class RelevanceOptions:
    """How to score relevance. `factors`, `confidence` and `seed` apply only to ALS."""

    candidates: int = 100
    factors: int | None = None
    confidence: Confidence = "sigmoid"
    seed: int = 0
    search: SearchMode = "auto"
    model: str | Path | None = None  # embeds the texts

    def __post_init__(self) -> None:
        require_count("candidates", self.candidates, least=1)
        if self.factors is not None:
            require_count("factors", self.factors, least=1)
        require_choice("confidence", self.confidence, Confidence)
        require_count("seed", self.seed)
        require_choice("search", self.search, SearchMode)

    def require_one_route(
        self, embeddings: object, texts: object, *, needs_contents: bool = False
    ) -> None:
        """Refuse arguments that mix the three routes to scores: ALS, embeddings and texts."""
        if embeddings is not None and texts is not None:
            raise InputError("give embeddings or texts, not both")
        if needs_contents and embeddings is None and texts is None:
            raise InputError("give embeddings or texts")
        if self.model is not None and texts is None:
            raise InputError("a model is used only to embed texts")
        has_als_options = self != RelevanceOptions(
            self.candidates, search=self.search, model=self.model
        )
        if has_als_options and (embeddings is not None or texts is not None):
            raise InputError("factors, confidence and seed are for ALS, not for cosines")


def require_count(name: str, value: object, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")


def require_choice(name: str, value: object, choices: object) -> None:
    """Refuse a value that is not one of those of the `Literal` type `choices`."""
    if value not in get_args(choices):
        raise InputError(f"{name} must be one of {', '.join(get_args(choices))}, not {value!r}")


def require_fraction(name: str, value: float, *, allow_zero: bool) -> None:
    if not isinstance(value, Real) or not 0 <= value <= 1 or (value == 0 and not allow_zero):
        raise InputError(f"{name} must be in {'[' if allow_zero else '('}0, 1], not {value!r}")


def require_number(name: str, value: float, most: float) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= value <= most:
        raise InputError(f"{name} must be a number from 0 to {most:g}, not {value!r}")


def require_alpha(alpha: float) -> None:
    require_fraction("alpha", alpha, allow_zero=False)
    if alpha < MIN_ALPHA:
        raise InputError(
            f"alpha must be at least {MIN_ALPHA:g}, not {alpha:g}: "
            "longer walks cannot be computed accurately"
        )


def require_quality(quality: float, *, has_relevance: bool) -> None:
    """Refuse a threshold outside [0, 1], or one above 0 without relevance scores."""
    require_fraction("quality", quality, allow_zero=True)
    if quality > 0 and not has_relevance:
        raise InputError(f"a quality threshold ({quality:g}) needs relevance scores")
