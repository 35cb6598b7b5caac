"""The geometry of the report's chart, which the template draws as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

LEFT, RIGHT, TOP, BOTTOM = 76, 700, 16, 270


@dataclass(frozen=True)
class Chart:
    points: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    floor: float | None  # where the bound lies


def exposure_chart(exposures: Sequence[float], least_possible: float | None) -> Chart:
    steps = _ticks(max(len(exposures) - 1, 1), whole=True)
    levels = _ticks(max(exposures) or 1.0, whole=False)

    def x(step: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * step / steps[-1], 1)

    def y(exposure: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * exposure / levels[-1], 1)

    return Chart(
        points=" ".join(f"{x(step)},{y(exposure)}" for step, exposure in enumerate(exposures)),
        x_ticks=[(x(step), f"{step:,.0f}") for step in steps],
        y_ticks=[(y(level), f"{level:,.9g}") for level in levels],
        floor=None if least_possible is None else y(least_possible),
    )


def _ticks(highest: float, *, whole: bool) -> list[float]:
    """Round numbers from 0 to at least the highest."""
    magnitude = 10.0 ** math.floor(math.log10(highest / 8))
    step = next(n * magnitude for n in (1, 2, 5, 10) if highest / (n * magnitude) <= 8)
    step = max(step, 1) if whole else step
    return [step * count for count in range(math.ceil(highest / step) + 1)]
