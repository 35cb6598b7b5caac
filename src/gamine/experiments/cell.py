"""One run of one algorithm: its coordinates, and the path that names it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from gamine.options import Shape

NUMBER_PATTERN = r"\d+(?:\.\d+)?(?:e-\d+)?"
# `refined` is Gamine with local search, `bound` makes no rewirings, and MMS carries its μ.
METHOD_PATTERN = rf"gamine|refined|bound|naive|exact|bl[1-4]|mms(?:-unpruned)?-{NUMBER_PATTERN}"
CELL_PATH = "{dataset}/{algorithm}/d{d}_alpha{alpha}_{shape}_{cost}_q{quality}"
DEGREES = (5, 10, 20)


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

    def path(self, results: Path) -> Path:
        return results / "cells" / f"{CELL_PATH.format(**vars(self))}.json"

    def scores_path(self, results: Path, threshold: float = 1.0) -> Path:
        return results / "scores" / f"{CELL_PATH.format(**vars(self))}_mu{threshold}.csv"


def cells(datasets: Iterable[str], **axes: Sequence[Any]) -> list[Cell]:
    """Every combination; an axis that is not given has the cell's default."""
    combinations = product(datasets, *axes.values())
    return [Cell(name, **dict(zip(axes, rest, strict=True))) for name, *rest in combinations]
