"""Counts by category, as heat maps and bars."""

import re
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import PercentFormatter

from gamine.replication.drawing.names import describe
from gamine.replication.drawing.style import (
    BLUE,
    GREY,
    INK,
    add_note,
    draw_table,
    flowing_panels,
    groups,
    is_narrow,
    kind_of,
    label_edges,
    panels,
    plain,
    shades,
    shared_legend,
    slanted_labels,
)

HARMFUL_FROM = 0.5  # A category's label is bold if its mean cost is at least this.
# By the sign of a change in cost: its name, the paper's colour, and an arrow that works in grey.
CHANGES = {-1: ("cheaper", BLUE, "↓"), 0: ("equal", GREY, ""), 1: ("costlier", "#c1121f", "↑")}


def edges_between_categories(edges: pd.DataFrame) -> Figure:
    """Draw a heat map of each dataset's edges by category, with the least harmful first."""
    figure, axes = flowing_panels(edges.dataset.nunique(), 3.7, (2, 1))
    # The palest shades are left out, so that a rare kind of edge differs from none at all.
    colours = ListedColormap(shades(256, 1)[40:])
    scale = LogNorm(edges.share.min(), 1)
    for panel, (dataset, part) in zip(axes, groups(edges, "dataset"), strict=True):
        harm = part.groupby("source").source_cost.first().sort_values(kind="stable")
        harm = harm.reindex(harm.index.union(part.target.unique(), sort=False))
        shares = part.pivot_table("share", "source", "target").reindex(
            index=harm.index, columns=harm.index
        )
        image = panel.imshow(shares, norm=scale, cmap=colours, aspect="auto")
        names = [plain(_in_words(category)) for category in harm.index]
        panel.set_yticks(range(len(names)), names, fontsize="small")
        panel.set_xticks(range(len(names)), names, fontsize="small", rotation=90)
        for labels in (panel.get_xticklabels(), panel.get_yticklabels()):
            for label, cost in zip(labels, harm, strict=True):
                label.set_fontweight("bold" if cost >= HARMFUL_FROM else "normal")
        _draw_sums(panel, shares, edges.share.min() / 3)
        panel.set(xlabel="Target's category", ylabel="Source's category")
        panel.set_title(dataset, y=1.22)
    key = "Share of all edges"
    figure.colorbar(image, ax=axes, location="bottom", shrink=0.6, aspect=45, label=key)
    return figure


def _in_words(category: str) -> str:
    """Spell out a news category, which is stored as in "(2, 0, 1)"."""
    if not (labels := re.fullmatch(r"\((\d), ([01]), ([01])\)", category)):
        return category
    flags = (word for word, flag in (("consp.", labels[2]), ("quest.", labels[3])) if flag == "1")
    return ", ".join([f"fact. {labels[1]}", *flags])


def _draw_sums(panel: Axes, shares: pd.DataFrame, least: float) -> None:
    """Draw the sums of the columns and rows as bars. Their axes are logarithmic, so all show."""
    top, right = panel.inset_axes((0, 1.03, 1, 0.18)), panel.inset_axes((1.03, 0, 0.22, 1))
    top.bar(range(len(shares)), shares.sum(axis=0), color=GREY, log=True)
    right.barh(range(len(shares)), shares.sum(axis=1), color=GREY, log=True)
    top.set(xlim=panel.get_xlim(), xticks=[], ylim=(least, 1))
    right.set(ylim=panel.get_ylim(), yticks=[], xlim=(least, 1))
    ticks = {share: text for share, text in {0.001: "0.1%", 1: "100%"}.items() if share > least}
    top.set_yticks([*ticks], [*ticks.values()], fontsize="x-small")
    right.set_xticks([*ticks], [*ticks.values()], fontsize="x-small", rotation=90)
    for bars in (top, right):
        bars.minorticks_off()


def categories_in_rewirings(rewirings: pd.DataFrame) -> Figure:
    """Count rewirings by the categories of their two targets, on the same axes for each q."""
    made = rewirings.dropna(subset="source_category")
    ends = [
        made.groupby(f"{end}_target_category")[f"{end}_target_cost"].mean()
        for end in ("old", "new")
    ]
    costs = pd.concat(ends).groupby(level=0).mean().round(1).sort_values(kind="stable")
    names = [plain(n if str(n).startswith("cost ") else f"{n} ({c:g})") for n, c in costs.items()]
    height = 1.3 + 0.22 * len(costs)
    figure, axes = flowing_panels(rewirings.quality.nunique(), height, (2, 1), sharey=True)
    for panel, quality in zip(axes, rewirings.quality.unique(), strict=True):
        panel.set_title(describe("quality", quality))
        _draw_counts(panel, made[made.quality == quality], costs)
        panel.set_xticks(range(len(names)), names)
        panel.set_yticks(range(len(names)), names)
        slanted_labels(panel)
    for name, colour, arrow in CHANGES.values():
        axes[0].fill([], [], color=colour, alpha=0.45, label=f"{name} {arrow}".strip())
    label_edges(axes, "New target", "Old target")
    shared_legend(figure, "New target", below=True)
    return figure


def _draw_counts(panel: Axes, rewirings: pd.DataFrame, costs: pd.Series) -> None:
    """Draw a cell for each pair of categories. `costs` has those categories, in their order."""
    counts = rewirings.groupby(["old_target_category", "new_target_category"]).rewirings.sum()
    for old, new, count in counts.reset_index().to_numpy():
        y, x = map([*costs.index].index, (old, new))
        _, colour, arrow = CHANGES[int(np.sign(costs[new] - costs[old]))]
        strength = 0.2 + 0.45 * count / counts.sum()
        panel.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, alpha=strength))
        panel.text(x, y, f"{count}{arrow}", ha="center", va="center", fontsize="small")
    end = max(len(costs), 1) - 0.5
    panel.set(xlim=(-0.5, end), ylim=(end, -0.5))
    add_note(panel, "" if len(counts) else "no rewiring made")


def cost_classes(rewirings: pd.DataFrame) -> Figure:
    """Draw the share of rewirings by which of their three nodes are harmful, for each q."""
    names = rewirings.source + " source,\n" + rewirings.old_target + " → " + rewirings.new_target
    rewirings = rewirings.assign(cost_class=names)
    occurring = sorted(set(names[rewirings.share > 0]) or set(names), reverse=True)
    height = (0.6 + 0.42 * max(len(occurring), 3)) * (1.4 if is_narrow() else 1)
    figure, axes = panels(1, rewirings.dataset.nunique(), height, sharex=True, sharey=True)
    for panel, (dataset, runs) in zip(axes, groups(rewirings, "dataset"), strict=True):
        idle, count = [], runs.quality.nunique()
        for number, (quality, run) in enumerate(groups(runs, "quality")):
            shares = run.set_index("cost_class").share.reindex(occurring, fill_value=0)
            places = np.arange(len(occurring)) + 0.8 * ((number + 0.5) / count - 0.5)
            style = {"color": shades(count)[number], "edgecolor": INK, "linewidth": 0.4}
            panel.barh(places, shares, 0.8 / count, label=f"q = {quality:g}", **style)
            if not shares.any():
                idle.append(f"{quality:g}")
        panel.set(title=dataset, xlabel="Share of Gamine's rewirings")
        panel.grid(axis="x", alpha=0.4)
        add_note(panel, f"no rewiring made at q = {', '.join(idle)}" if idle else "")
    axes[0].set_yticks(range(len(occurring)), occurring)
    axes[0].invert_yaxis()
    shared_legend(figure)
    return figure


def safe_nodes(counted: pd.DataFrame) -> Figure:
    """Draw each graph's number of safe nodes, coloured by their share, in a panel for each kind."""
    graphs = counted.assign(
        graph=counted.dataset + ", " + [describe("d", d) for d in counted.d],
        share=counted.safe / counted.nodes,
        text=counted.safe.map("{:,.0f}".format) + np.where(counted.safe >= counted.needed, "*", ""),
    )
    kinds = list(graphs.groupby("kind"))
    height = 0.7 + 0.2 * max(part.graph.nunique() for _, part in kinds)
    figure, axes = flowing_panels(len(kinds), height, (2, 1))
    scale = {"cmap": ListedColormap(shades(256)), "vmin": 0, "vmax": max(graphs.share.max(), 0.01)}
    for panel, (_, part) in zip(axes, kinds, strict=True):
        shares, texts = (
            part.pivot_table(column, "graph", "cost", "first", sort=False)
            for column in ("share", "text")
        )
        image = draw_table(panel, shares, texts, **scale)
        panel.set(title=kind_of(part), xlabel="Cost function")
    bar: dict[str, Any] = {
        "location": "bottom",
        "shrink": 0.7,
        "aspect": 45,
        "format": PercentFormatter(1),
    }
    figure.colorbar(image, ax=axes, label="Share of the nodes that are safe", **bar)
    return figure
