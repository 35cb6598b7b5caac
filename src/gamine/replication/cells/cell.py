"""Define a cell, which is one run of one algorithm on one graph, and the path that names it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, Self

from gamine.options.model import Shape
from gamine.replication.degrees import USUAL_DEGREE, Degree, as_degree

NUMBER_PATTERN = r"\d+(?:\.\d+)?(?:e-\d+)?"
# This matches a float below 10 as Python spells it: 0.0, 1.0, 0.95, 0.0001, 1.5e-05.
USUAL_NUMBER = r"(?:\d\.0|(?!0\.0000)\d\.\d*[1-9]|[1-9](?:\.\d*[1-9])?e-(?:0[5-9]|[1-9]\d+))"
BOUND = "bound"  # makes no plan, but proves a limit on what any plan could gain
BY_RANK = "gamine-rank"  # Gamine, under the discount of nDCG that the paper prints
SEEDED = r"bl1(?:-seed[1-9]\d*)?"  # BL1, under any seed
# Here `budget` is an ending such as "_r1000", or empty for the preset's budget.
CELL_NAME = "{dataset}/{algorithm}/d{d}_alpha{alpha}_{shape}_{cost}_q{quality}{budget}"


@dataclass(frozen=True)
class Cell:
    """The coordinates of one run: its dataset, algorithm, graph, cost function and threshold.

    `d` is the length of each list, `alpha` the chance that a walk ends after a view, `shape` how
    clicks spread over a list, and `quality` the threshold q. The defaults are the setting that most
    of the paper's figures use.
    """

    dataset: str
    algorithm: str = "gamine"
    d: Degree = USUAL_DEGREE
    alpha: float = 0.05
    shape: Shape = "uniform"
    cost: str = "B1"
    quality: float = 0.0
    budget: int | None = None  # set only if it is not the preset's

    def __post_init__(self) -> None:
        """Normalise the numbers (q = 0 becomes 0.0), so that each cell has only one name."""
        algorithm = self.algorithm
        if mms := re.fullmatch(f"(mms(?:-unpruned)?)-({NUMBER_PATTERN})", algorithm):
            algorithm = f"{mms[1]}-{float(mms[2])}"
        numbers = {"alpha": float(self.alpha), "quality": float(self.quality)}
        vars(self).update(numbers, d=as_degree(self.d), algorithm=algorithm)

    @classmethod
    def stored_at(cls, path: Path) -> Self:
        """Parse the path of a cell's file."""
        return cls.named("/".join(path.with_suffix("").parts[-3:]))

    @classmethod
    def named(cls, name: str) -> Self:
        """Parse a name that has the form of `CELL_NAME`."""
        pattern = r"([^/]+)/([^/]+)/d(\d+|all)_alpha([^_]+)_([^_]+)_(.+)_q([^_]+)(?:_r(\d+))?"
        match: Any = re.fullmatch(pattern, name)
        *fields, budget = match.groups()
        return cls(*fields, *[int(budget)] if budget else [])

    @property
    def name(self) -> str:
        """The cell's path within the folder of cells, without the file extension."""
        return CELL_NAME.format(
            **self.coordinates, budget=f"_r{self.budget}" if self.budget else ""
        )

    @property
    def coordinates(self) -> dict[str, Any]:
        """All fields but the budget, which results store under a separate key."""
        return {name: value for name, value in vars(self).items() if name != "budget"}

    @property
    def graph(self) -> tuple[Degree, float, Shape]:
        """The arguments of `Dataset.graph` that build this cell's graph."""
        return self.d, self.alpha, self.shape


def cells(datasets: Iterable[str], **axes: Sequence[Any]) -> list[Cell]:
    """List a cell for each distinct combination of a dataset and the values of the `axes`.

    An axis is a field of `Cell` with a list of values. The other fields keep their defaults.
    """
    combinations = product(datasets, *axes.values())
    all_cells = (
        Cell(name, **dict(zip(axes, values, strict=True))) for name, *values in combinations
    )
    return list(dict.fromkeys(all_cells))
