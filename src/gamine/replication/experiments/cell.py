"""One run of one algorithm: its coordinates, and the path that names it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, Self

from gamine.options import Shape

NUMBER_PATTERN = r"\d+(?:\.\d+)?(?:e-\d+)?"
# As Python spells a float below 10: 0.0, 1.0, 0.95, 0.0001, 1.5e-05.
USUAL_NUMBER = r"(?:\d\.0|(?!0\.0000)\d\.\d*[1-9]|[1-9](?:\.\d*[1-9])?e-(?:0[5-9]|[1-9]\d+))"
BOUND = "bound"  # the algorithm that makes no plan, but proves what none can beat
SEEDED = r"bl1(?:-seed[1-9]\d*)?"  # BL1, under any seed
# Here `budget` is an ending such as "_r1000", or empty for the preset's budget.
CELL_NAME = "{dataset}/{algorithm}/d{d}_alpha{alpha}_{shape}_{cost}_q{quality}{budget}"


@dataclass(frozen=True)
class Cell:
    """The defaults are the setting that most of the paper's figures use."""

    dataset: str
    algorithm: str = "gamine"
    d: int = 5
    alpha: float = 0.05
    shape: Shape = "uniform"
    cost: str = "B1"
    quality: float = 0.0
    budget: int | None = None  # set only if it is not the preset's

    def __post_init__(self) -> None:
        """Numbers get one spelling, so that a cell has one name."""
        algorithm = self.algorithm
        if mms := re.fullmatch(f"(mms(?:-unpruned)?)-({NUMBER_PATTERN})", algorithm):
            algorithm = f"{mms[1]}-{float(mms[2])}"
        numbers = {"d": int(self.d), "alpha": float(self.alpha), "quality": float(self.quality)}
        vars(self).update(numbers, algorithm=algorithm)

    @classmethod
    def stored_at(cls, path: Path) -> Self:
        pattern = r"d(\d+)_alpha([^_]+)_([^_]+)_(.+)_q([^_]+)(?:_r(\d+))?"
        parts: Any = re.fullmatch(pattern, path.stem)
        *setting, budget = parts.groups()
        cell = cls(path.parents[1].name, path.parent.name, *setting)
        return replace(cell, budget=int(budget)) if budget else cell

    @property
    def name(self) -> str:
        return CELL_NAME.format(
            **self.coordinates, budget=f"_r{self.budget}" if self.budget else ""
        )

    @property
    def coordinates(self) -> dict[str, Any]:
        """The fields as results store them: without the budget, which stands beside them."""
        return {name: value for name, value in vars(self).items() if name != "budget"}

    @property
    def graph(self) -> tuple[int, float, Shape]:
        """What decides its graph, within the dataset."""
        return self.d, self.alpha, self.shape


def cells(datasets: Iterable[str], **axes: Sequence[Any]) -> list[Cell]:
    """Every combination, once; an axis that is not given has the cell's default."""
    combinations = product(datasets, *axes.values())
    found = (Cell(name, **dict(zip(axes, rest, strict=True))) for name, *rest in combinations)
    return list(dict.fromkeys(found))
