"""Gamine beside its refinement and the bound."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.names import NAMES
from gamine.replication.drawing.style import (
    add_note,
    flowing_panels,
    groups,
    label_edges,
    method_look,
    shared_legend,
)


def beyond_greedy(finals: pd.DataFrame) -> Figure:
    """Draw bars for Gamine and its refinement, and a line across them for the bound."""
    figure, axes = flowing_panels(finals.dataset.nunique(), 2.4, (2, 1))
    for panel, ((dataset, cost), runs) in zip(
        axes, groups(finals, ["dataset", "cost"]), strict=True
    ):
        left = runs[runs.algorithm != "bound"].pivot_table("left", "quality", "algorithm")
        for number, algorithm in enumerate(left.columns):
            places = np.arange(len(left)) + 0.42 * (number - 0.5)
            style: dict[str, Any] = {
                "color": method_look(algorithm)["color"],
                "hatch": "//" * number,
                "label": NAMES[algorithm],
            }
            panel.bar_label(
                panel.bar(places, left[algorithm], 0.42, **style), fmt="%.3f", fontsize="small"
            )
        bounds = runs[runs.algorithm == "bound"].groupby("quality").left.max()
        middles = np.flatnonzero(left.index.isin(bounds.index))
        panel.hlines(bounds, middles - 0.46, middles + 0.46, "black", label="bound")
        panel.set_xticks(range(len(left)), [f"q = {quality:g}" for quality in left.index])
        panel.set(title=f"{dataset}, cost {cost}", ylim=(0, 1.1))
        floors = ", ".join(f"{floor:.3f}" for floor in np.floor(1000 * bounds) / 1000)
        add_note(panel, f"bounds: {floors}" if floors else "")
    label_edges(axes, "", LEFT)
    shared_legend(figure)
    return figure
