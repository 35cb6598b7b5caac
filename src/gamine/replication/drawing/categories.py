"""Counts by category, as heat maps and bars."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gamine.replication.drawing.names import describe
from gamine.replication.drawing.style import (
    BLUE,
    GREY,
    INK,
    RED,
    add_note,
    characters_across,
    explain,
    groups,
    panels,
    plain,
    shades,
    shared_legend,
    slanted_labels,
)

HARMFUL_FROM = 0.5  # A category's label is bold if its mean cost is at least this.
ENDS = {"source": "Source", "old_target": "Old target", "new_target": "New target"}
# By the sign of a change in cost: its name, its colour, and an arrow that also works in grey.
CHANGES = {-1: ("lower", BLUE, "↓"), 0: ("equal", GREY, ""), 1: ("higher", RED, "↑")}


def edges_between_categories(edges: pd.DataFrame) -> Figure:
    """Draw a heat map of each dataset's edges by category, with the least harmful first."""
    figure, axes = panels(1, edges.dataset.nunique(), 3.9)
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
        _label(panel, list(harm.index), list(harm.index))
        for labels in (panel.get_xticklabels(), panel.get_yticklabels()):
            for label, cost in zip(labels, harm, strict=True):
                label.set_fontweight("bold" if cost >= HARMFUL_FROM else "normal")
        top, right = panel.inset_axes((0, 1.03, 1, 0.16)), panel.inset_axes((1.03, 0, 0.2, 1))
        top.bar(range(len(harm)), shares.sum(axis=0), color=GREY)
        right.barh(range(len(harm)), shares.sum(axis=1), color=GREY)
        top.set(xlim=panel.get_xlim(), xticks=[], ylim=(0, 1), yticks=[0, 1], title=dataset)
        right.set(ylim=panel.get_ylim(), yticks=[], xlim=(0, 1), xticks=[0, 1])
        panel.set(xlabel="Target's category", ylabel="Source's category")
    key = "Share of all edges (white: none)"
    figure.colorbar(image, ax=axes, location="bottom", shrink=0.6, aspect=45, label=key)
    explain(
        figure, f"Bars sum the rows and columns. A bold category has a mean cost ≥ {HARMFUL_FROM}."
    )
    if (edges.kind == "news").any():
        explain(
            figure,
            "A news category is the outlet's factuality from 0 to 5, then 1 if it is labelled",
            "conspiracy, then 1 if it is labelled questionable.",
        )
    return figure


def categories_in_rewirings(rewirings: pd.DataFrame) -> Figure:
    """Count rewirings by the categories of their nodes, with a column of panels for each q."""
    qualities = list(groups(rewirings, "quality"))
    most_rows = max(rewirings[f"{end}_category"].nunique() for end in ENDS)
    figure, axes = panels(2, len(qualities), 1.3 + 0.2 * most_rows)
    pairs = (("old_target", "new_target"), ("source", "old_target"))
    for column, (quality, run) in enumerate(qualities):
        for panel, (row_end, column_end) in zip(axes[column :: len(qualities)], pairs, strict=True):
            panel.set(title=f"q = {quality:g}", ylabel=ENDS[row_end], xlabel=ENDS[column_end])
            _draw_counts(panel, run.dropna(subset="source_category"), row_end, column_end)
    for name, colour, arrow in CHANGES.values():
        axes[0].fill([], [], color=colour, alpha=0.4, label=f"{name} {arrow}".strip())
    shared_legend(figure, "The column's cost, compared with the row's", below=True)
    explain(
        figure,
        "A cell counts Gamine's rewirings. Each category has its cost in brackets.",
        "Rows and columns without any rewiring are left out.",
    )
    return figure


def _draw_counts(panel: Axes, rewirings: pd.DataFrame, row_end: str, column_end: str) -> None:
    """Draw a table of counts for two ends of the rewirings, with its row and column sums."""
    panel.tick_params(length=0)
    panel.spines[:].set_visible(False)
    if rewirings.empty:
        panel.text(0.5, 0.5, "no rewiring made", ha="center", transform=panel.transAxes)
        panel.set(xticks=[], yticks=[])
        return
    row_costs, column_costs = (
        rewirings.groupby(f"{end}_category")[f"{end}_cost"].first().sort_values(kind="stable")
        for end in (row_end, column_end)
    )
    ends = f"{row_end}_category", f"{column_end}_category"
    table = rewirings.pivot_table("rewirings", *ends, "sum", fill_value=0)
    counts = table.loc[row_costs.index, column_costs.index].to_numpy()
    for y, x in np.argwhere(counts):
        _, colour, arrow = CHANGES[int(np.sign(column_costs.iloc[x] - row_costs.iloc[y]))]
        strength = 0.15 + 0.35 * counts[y, x] / counts.max()
        panel.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, alpha=strength))
        panel.text(x, y, f"{counts[y, x]} {arrow}".strip(), ha="center", va="center")
    rows, columns = counts.shape
    sums = [(columns, y, total) for y, total in enumerate(counts.sum(axis=1))]
    sums += [(x, rows, total) for x, total in enumerate([*counts.sum(axis=0), counts.sum()])]
    for x, y, total in sums:
        panel.text(x, y, str(total), ha="center", va="center", fontweight="bold")
    panel.axhline(rows - 0.5, color=INK, linewidth=0.6)
    panel.axvline(columns - 0.5, color=INK, linewidth=0.6)
    for axis, costs in ((panel.yaxis, row_costs), (panel.xaxis, column_costs)):
        names = [
            plain(name if str(name).startswith("cost ") else f"{name} ({cost:.2g})")
            for name, cost in costs.items()
        ]
        axis.set_ticks(range(len(costs) + 1), [*names, "Sum"], fontsize="small")
    slanted_labels(panel)
    panel.set(xlim=(-0.5, columns + 0.5), ylim=(rows + 0.5, -0.5))


def cost_classes(rewirings: pd.DataFrame) -> Figure:
    """Draw the share of rewirings by which of their three nodes are harmful, for each q."""
    names = rewirings.source + " source,\n" + rewirings.old_target + " → " + rewirings.new_target
    rewirings = rewirings.assign(cost_class=names)
    occurring = sorted(set(names[rewirings.share > 0]) or set(names), reverse=True)
    height = 0.6 + 0.5 * max(len(occurring), 3)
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
    explain(
        figure,
        "The arrow leads from the old target to the new one. Cases that never occur are left out.",
    )
    return figure


def safe_nodes(counted: pd.DataFrame) -> Figure:
    """Draw a table of safe nodes for each out-degree. Datasets without any get just a sentence."""
    has_safe = counted.groupby("dataset", sort=False).safe.any()
    without = ", ".join(has_safe.index[~has_safe])
    sentence = without and f"No node is safe in {without}, for any d or cost function."
    if not has_safe.any():
        figure, (panel,) = panels(1, 1, 0.4)
        panel.text(0.5, 0.5, textwrap.fill(sentence, characters_across()), ha="center", va="center")
        panel.set_axis_off()
        return figure
    datasets = list(has_safe.index[has_safe])
    counted = counted[counted.dataset.isin(datasets)]
    costs = list(counted.cost.unique())
    figure, axes = panels(1, counted.d.nunique(), 0.5 + 0.4 * len(datasets), sharey=True)
    for panel, (d, part) in zip(axes, groups(counted, "d"), strict=True):
        for graph in part.to_dict("records"):
            x, y, safe = costs.index(graph["cost"]), datasets.index(graph["dataset"]), graph["safe"]
            fill = shades(2, 0.45)[1] if safe >= graph["needed"] else "0.96"
            panel.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=fill))
            text = f"{safe:,.0f}\n{safe / graph['nodes']:.1%}" if safe else "0"
            panel.text(x, y, text, ha="center", va="center", fontsize="small")
        panel.set_xticks(range(len(costs)), map(plain, costs))
        panel.set_yticks(range(len(datasets)), datasets)
        panel.set(xlim=(-0.5, len(costs) - 0.5), ylim=(len(datasets) - 0.5, -0.5))
        panel.set(title=describe("d", d), xlabel="Cost function")
        panel.tick_params(length=0)
        panel.spines[:].set_visible(False)
    explain(
        figure,
        sentence,
        "A cell gives the number and the share of safe nodes. It is dark if they could fill",
        "the longest list, which the paper's guarantee for greedy rewiring needs.",
    )
    return figure


def _label(axes: Axes, rows: list[str], columns: list[str]) -> None:
    """Name the rows and columns of a heat map."""
    axes.set_yticks(range(len(rows)), list(map(plain, rows)), fontsize="small")
    axes.set_xticks(range(len(columns)), list(map(plain, columns)), fontsize="small", rotation=90)
