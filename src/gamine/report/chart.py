"""The geometry of the report's charts, which the template draws as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

LEFT, RIGHT, TOP, BOTTOM = 76, 700, 16, 270
MOST_POINTS = 600  # in one line, which is about one for each pixel
LEAST_LOSS = 1e-6  # of nDCG; a smaller loss is drawn at the left edge


@dataclass(frozen=True)
class Chart:
    """A chart's lines, ticks and marks, in SVG coordinates."""

    lines: list[str]  # for each curve, the `points` of an SVG polyline
    x_ticks: list[tuple[float, str]]  # position and text
    y_ticks: list[tuple[float, str]]
    floor: float | None = None  # the y position of a level below which no curve can go
    ring: tuple[float, float] | None = None  # the position of a point to mark
    crosses: Sequence[tuple[float, float]] = ()  # the positions of points to mark with a cross


def exposure_chart(curves: Sequence[pd.Series], least_possible: float | None = None) -> Chart:
    """Lay out curves of exposure by step, with a floor at `least_possible` if that is given."""
    steps = _ticks(max(max(curve.index[-1] for curve in curves), 1), whole=True)
    levels = _ticks(max(curve.max() for curve in curves) or 1.0, whole=False)

    def x(step: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * step / steps[-1], 1)

    def y(exposure: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * exposure / levels[-1], 1)

    def points(curve: pd.Series) -> str:
        # A long curve is thinned, least of all at its start, where it bends most.
        places = (np.linspace(0, 1, MOST_POINTS) ** 2 * (len(curve) - 1)).round().astype(int)
        shown = curve if len(curve) <= MOST_POINTS else curve.iloc[np.unique(places)]
        return " ".join(
            f"{x(step)},{y(value)}" for step, value in zip(shown.index, shown, strict=True)
        )

    return Chart(
        lines=list(map(points, curves)),
        x_ticks=[(x(step), f"{step:,.0f}") for step in steps],
        y_ticks=[(y(level), f"{level:,.9g}") for level in levels],
        floor=None if least_possible is None else y(least_possible),
    )


def frontier_chart(
    curves: Sequence[pd.Series],
    marked: tuple[float, float],
    others: Sequence[tuple[float, float]],
    floor: float | None,
) -> Chart:
    """Lay out curves of the share of exposure left by the nDCG lost, on a logarithmic x axis.

    The point `marked` gets a ring, and the `others` get crosses. Each is (nDCG lost, share left).
    """
    losses = np.concatenate(
        [*(curve.index for curve in curves), marked[:1], [lost for lost, _ in others]]
    )
    last = math.ceil(math.log10(max(losses.max(), LEAST_LOSS * 10)))
    first = math.floor(math.log10(losses[losses >= LEAST_LOSS].min(initial=10.0 ** (last - 1))))
    levels = _ticks(
        max(1, marked[1], *(left for _, left in others), *(curve.max() for curve in curves)),
        whole=False,
    )

    def place(lost: float, left: float) -> tuple[float, float]:
        along = (math.log10(max(lost, 10.0**first)) - first) / (last - first)
        height = (BOTTOM - TOP) * left / levels[-1]
        return round(LEFT + (RIGHT - LEFT) * along, 1), round(BOTTOM - height, 1)

    def points(curve: pd.Series) -> str:
        return " ".join(
            "{},{}".format(*place(*point)) for point in zip(curve.index, curve, strict=True)
        )

    decades = (10.0**power for power in range(first, last + 1))
    return Chart(
        lines=list(map(points, curves)),
        x_ticks=[(place(lost, 0)[0], f"{100 * lost:g}%") for lost in decades],
        y_ticks=[(place(0, level)[1], f"{level:.0%}") for level in levels],
        floor=None if floor is None else place(0, floor)[1],
        ring=place(*marked),
        crosses=[place(*point) for point in others],
    )


def _ticks(highest: float, *, whole: bool) -> list[float]:
    """Return evenly spaced round numbers from 0 to at least `highest`; integers if `whole`."""
    magnitude = 10.0 ** math.floor(math.log10(highest / 8))
    step = next(n * magnitude for n in (1, 2, 5, 10) if highest / (n * magnitude) <= 8)
    step = max(step, 1) if whole else step
    return [step * count for count in range(math.ceil(highest / step) + 1)]
