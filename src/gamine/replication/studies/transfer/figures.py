"""Whether a plan survives on another graph."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.drawing.style import (
    BLUE,
    GREY,
    explain,
    groups,
    panels,
    plain,
    shared_legend,
)

METHODS = {"plan": "Plan", "block": "Block", "replan": "New\nplan"}


def plan_survival(transfers: pd.DataFrame) -> Figure:
    """Draw a panel for each test, with the exposure left on the first and on the other graph."""
    tests = list(groups(transfers, "test"))
    figure, axes = panels(1, len(tests), 3.0, sharey=True)
    for panel, (title, rows) in zip(axes, tests, strict=True):
        shift = (rows.draw - rows.draw.max() / 2) * 0.13
        places = rows.method.map(list(METHODS).index) + shift
        panel.vlines(places, rows.left_here, rows.left_there, color=GREY, linewidth=0.6)
        here, there = "where\nplanned", "on the\nother graph"
        panel.plot(places, rows.left_here, "o", color=GREY, markerfacecolor="white", label=here)
        panel.plot(places, rows.left_there, "o", color=BLUE, label=there)
        panel.set_xticks(np.arange(len(METHODS)), METHODS.values())
        panel.set_title(plain(textwrap.fill(title, 72 // len(tests))))
        panel.set(
            xlim=(-0.5, len(METHODS) - 0.5), ylim=(0, max(1, transfers.left_there.max()) + 0.03)
        )
        panel.grid(axis="y", alpha=0.4)
    axes[0].set_ylabel("Share of exposure left")
    shared_legend(figure)
    explain(
        figure,
        "Plan: Gamine's rewirings, made on one graph and applied to another. Block: the most",
        "visited harmful nodes leave every list. New plan: Gamine, run again on the other graph.",
        "A line joins the two results of one trial, and a test's trials stand side by side.",
    )
    return figure
