"""What a preset may say about the grid, about experiments, and about the methods in them."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, JsonValue, PositiveInt, model_validator

from gamine.options.model import MIN_ALPHA, Shape
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.methods import RANDOM, Method
from gamine.replication.datasets.specs import FreeName, Name, Spec
from gamine.replication.paper import ALPHAS, QUALITIES, SHAPES

Value = TypeVar("Value")
Alpha = Annotated[float, Field(ge=MIN_ALPHA, le=1)]
Length = PositiveInt | Literal["all"]
Quality = Annotated[float, Field(ge=0, le=1)]


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _flag_or_budgets(value: Any) -> Any:
    """Take a number for a budget, even 1. `--config` gives numbers and flags as text."""
    return [value] if str(value).isdigit() else value


OneOrMore = Annotated[list[Value], BeforeValidator(_as_list)]
AtLeastOne = Annotated[OneOrMore[Value], Field(min_length=1)]

# These stand for all that a dataset has. No preset can write them.
EVERY_COST, EVERY_LENGTH = "*", 0
# The built-in metrics, with their titles. `measures.metrics` has a function for each.
METRICS = {
    "worst": "The largest exposure of a node",
    "polarization": "Polarization: the sum of the squared exposures to the cost less 0.5",
    "max_segregation": "Maximum segregation",
    "total_segregation": "Total segregation",
}


class Experiment(Spec):
    """A named grid: every algorithm runs on every dataset, in every combination of settings."""

    datasets: OneOrMore[FreeName] = []  # by default those of the grid
    # By default, these are the built-in rivals and all of the preset's methods.
    algorithms: OneOrMore[str] = []
    d: AtLeastOne[Length] = []  # by default 5, or a prepared dataset's whole lists
    alpha: AtLeastOne[Alpha] = [Cell.alpha]
    shape: AtLeastOne[Shape] = [Cell.shape]
    quality: AtLeastOne[Quality] = [Cell.quality]
    costs: OneOrMore[Name] = []  # by default each dataset's first
    budget: OneOrMore[PositiveInt] = []  # by default the preset's
    metrics: OneOrMore[FreeName] = []  # built in, or the preset's
    digits: Annotated[int, Field(ge=0, le=12)] = 3  # decimals in its tables
    seeds: PositiveInt = 1  # how often each random method runs
    timed: Annotated[bool | list[PositiveInt], BeforeValidator(_flag_or_budgets)] = False
    always: bool = False  # make it part of the default target, and show it on the run's page


class Grid(Spec):
    """The settings over which the target `grid` ranges. The defaults are the paper's."""

    datasets: OneOrMore[FreeName] = []  # by default those with a role or own figures, or else all
    algorithms: OneOrMore[str] = ["gamine"]  # and the preset's own methods
    d: AtLeastOne[Length] = []  # by default the paper's, or a prepared dataset's whole lists
    alpha: OneOrMore[Alpha] = list(ALPHAS)
    shape: OneOrMore[Shape] = list(SHAPES)
    quality: OneOrMore[Quality] = list(QUALITIES)
    costs: OneOrMore[Name] = []  # by default all that a dataset has
    budget: OneOrMore[PositiveInt] = []  # by default the preset's
    always: bool = False  # make it part of the default target, and of the verdicts


class MetricSpec(Spec):
    """A function of the user's that takes a `Task` and returns a number."""

    file: Path
    function: str


class MethodSpec(Spec):
    """A function of the user's, or a built-in algorithm with other options."""

    file: Path | None = None
    function: str | None = None
    algorithm: str | None = None
    params: dict[str, JsonValue] = {}
    # Its results depend on these further files, such as a program that it calls.
    files: OneOrMore[Path] = []
    label: Annotated[str, Field(min_length=1)] | None = None  # in tables and figures
    on_request: bool = False  # whether it runs only where a grid or an experiment names it
    random: bool | None = None  # whether it uses its seed; by default only BL1 does

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        keys_set = [key for key in ("file", "function", "algorithm") if getattr(self, key)]
        if keys_set not in (["file", "function"], ["algorithm"]):
            raise ValueError("give `file` and `function`, or else `algorithm`")
        if self.random and self.algorithm not in (None, *RANDOM):
            raise ValueError(f"{self.algorithm} uses no seed, so it cannot be `random`")
        return self

    @property
    def is_random(self) -> bool:
        return self.algorithm in RANDOM if self.random is None else self.random

    def for_jobs(self, name: str) -> Method:
        """Return the plain values with which a job runs the method."""
        file = self.file.as_posix() if self.file else None
        return Method(name, file, self.function, self.algorithm, dict(self.params), self.is_random)
