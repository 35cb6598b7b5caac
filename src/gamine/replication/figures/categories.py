"""Counts by category, as heat maps and bars."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from gamine.replication.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    RED,
    add_note,
    groups,
    kind_of,
    panels,
    plain,
    shared_legend,
)

HARMFUL_FROM = 0.5  # mean c_R1 from which a category's label is red


def edges_between_categories(edges: pd.DataFrame) -> Figure:
    figure, axes = panels(1, edges.dataset.nunique(), 3.9)
    scale = LogNorm(edges.share.min(), 1)
    for panel, (dataset, part) in zip(axes, groups(edges, "dataset"), strict=True):
        harm = part.groupby("source").source_cost.first().sort_values(kind="stable")
        shares = part.pivot_table("share", "source", "target").reindex(
            index=harm.index, columns=harm.index
        )
        image = panel.imshow(shares, norm=scale, cmap="cividis_r", aspect="auto")
        _label(panel, list(harm.index), list(harm.index))
        for labels in (panel.get_xticklabels(), panel.get_yticklabels()):
            for label, cost in zip(labels, harm, strict=True):
                label.set_color(RED if cost >= HARMFUL_FROM else "black")
        top, right = panel.inset_axes((0, 1.03, 1, 0.16)), panel.inset_axes((1.03, 0, 0.2, 1))
        top.bar(range(len(harm)), shares.sum(axis=0), color=GREY)
        right.barh(range(len(harm)), shares.sum(axis=1), color=GREY)
        top.set(xlim=panel.get_xlim(), xticks=[], ylim=(0, 1), yticks=[0, 1], title=dataset)
        right.set(ylim=panel.get_ylim(), yticks=[], xlim=(0, 1), xticks=[0, 1])
        meaning = "\n(factuality, conspiracy, questionable)" if part.kind.iloc[0] == "news" else ""
        panel.set(xlabel=f"Target{meaning}", ylabel="Source")
    key = f"Share of edges (white: none). Bars: totals. Red labels: cost R1 ≥ {HARMFUL_FROM}"
    figure.colorbar(image, ax=axes, location="bottom", shrink=0.6, aspect=45, label=key)
    return figure


def categories_in_rewirings(rewirings: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, 2.7)
    ends = {"source": "Source i", "old_target": "Old target j", "new_target": "New target k"}
    made = rewirings.dropna(subset="source_category")
    costs = pd.concat([made.groupby(f"{end}_category")[f"{end}_cost"].first() for end in ends])
    costs = costs.groupby(level=0).first().sort_values(kind="stable")
    order = list(costs.index)
    changes = {-1: ("lower", BLUE), 0: ("equal", GREY), 1: ("higher", RED)}
    for column, (quality, part) in enumerate(groups(rewirings, "quality")):
        for panel, (row_end, column_end) in zip(
            axes[column::2], (("old_target", "new_target"), ("source", "old_target")), strict=True
        ):
            counts = part.groupby([f"{row_end}_category", f"{column_end}_category"]).size()
            for (row, across), count in zip(counts.index, counts, strict=True):
                x, y = order.index(across), order.index(row)
                colour = changes[int(np.sign(costs[across] - costs[row]))][1]
                strength = 0.15 + 0.5 * count / counts.max()
                panel.add_patch(
                    Rectangle((x - 0.5, y - 0.5), 1, 1, color=colour, alpha=strength, linewidth=0)
                )
                panel.text(x, y, str(count), ha="center", va="center", fontsize="small")
            _label(panel, order, order)
            panel.set(title=f"q = {quality:g}", ylabel=ends[row_end], xlabel=ends[column_end])
            panel.set(xlim=(-0.5, max(len(order), 1) - 0.5), ylim=(max(len(order), 1) - 0.5, -0.5))
            add_note(panel, "" if len(counts) else "no rewiring made")
    keys = [Patch(color=colour, alpha=0.5, label=name) for name, colour in changes.values()]
    figure.legend(handles=keys, title="Column's cost\nagainst row's", loc="outside right center")
    return figure


def cost_classes(rewirings: pd.DataFrame) -> Figure:
    figure, axes = panels(1, rewirings.dataset.nunique(), sharey=True)
    classes = [f"{number:03b}" for number in range(8)]
    for panel, (dataset, runs) in zip(axes, groups(rewirings, "dataset"), strict=True):
        idle = []
        for number, (quality, run) in enumerate(groups(runs, "quality")):
            triples = run[["source_cost", "old_target_cost", "new_target_cost"]].dropna() > 0
            counts = np.bincount(triples.to_numpy() @ [4, 2, 1], minlength=8)
            places = np.arange(8) + 0.17 * (number - 2)
            panel.bar(
                places,
                counts / max(len(triples), 1),
                0.17,
                color=COLOURS[number],
                linewidth=0,
                label=f"q = {quality:g}",
            )
            if triples.empty:
                idle.append(f"{quality:g}")
        panel.set_xticks(range(8), classes)
        panel.set(title=dataset, xlabel="Costs of source, old target and new target")
        add_note(panel, f"no rewiring made at q = {', '.join(idle)}" if idle else "")
    axes[0].set_ylabel("Share of rewirings")
    shared_legend(figure)
    return figure


def safe_nodes(graphs: pd.DataFrame) -> Figure:
    import seaborn as sns  # It takes a second to load, so only its figures do that.

    figure, axes = panels(1, graphs.kind.nunique(), 2.8)
    counted = graphs.dropna(subset="safe").assign(share=lambda table: table.safe / table.nodes)
    for panel, (_, part) in zip(axes, counted.groupby("kind"), strict=True):
        part = part.assign(graph=part.dataset + ", d = " + part.d.astype(str))
        shares, counts = (
            part.pivot_table(v, "graph", "cost", sort=False) for v in ("share", "safe")
        )
        limits = {"vmin": 0, "vmax": max(counted.share.max(), 0.01)}
        sns.heatmap(
            shares,
            annot=counts,
            fmt=",.0f",
            cmap="Blues",
            linewidths=0.5,
            cbar=False,
            annot_kws={"size": 7},
            ax=panel,
            **limits,
        )
        panel.set(title=kind_of(part), xlabel="Cost function", ylabel="")
        panel.tick_params(rotation=0)
        add_note(panel, "" if part.safe.any() else "no graph has a safe node")
    figure.colorbar(axes[0].collections[0], ax=axes, label="Share of nodes that are safe")
    return figure


def _label(axes: Axes, rows: list[str], columns: list[str]) -> None:
    axes.set_yticks(range(len(rows)), list(map(plain, rows)), fontsize="small")
    axes.set_xticks(range(len(columns)), list(map(plain, columns)), fontsize="small", rotation=90)
