"""Drawings of the paper's small graphs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from gamine.replication.drawing.style import (
    GREY,
    ORANGE,
    RED,
    flowing_panels,
    groups,
    is_narrow,
    panels,
)

Place = tuple[float, float]
Places = dict[str, Place]

SAFE = "#b5dcf4"
# Each kind of node has its own outline, so that the kinds differ in grey too.
OUTLINES = {ORANGE: "s", SAFE: "h", "white": "o"}


def objectives(edges: pd.DataFrame) -> Figure:
    """Draw two graphs with the same segregation and different exposures."""
    figure, axes = flowing_panels(2, 2.7, (2, 1))
    places: Places = {"g1": (0, 1.2), "g2": (0.8, 2.2), "g3": (2.2, 2.2), "g4": (3, 1.2)}
    places |= {"b1": (0, -0.3), "b2": (1.5, -0.6), "b3": (3, -0.3)}
    for panel, (_, graph) in zip(axes, groups(edges, "dataset"), strict=True):
        _draw_graph(panel, graph, places)
        first = graph.iloc[0]
        panel.set_title(
            f"maximum segregation {first.max_segregation:.4g}\n"
            f"total exposure {first.exposure:.4g} at α = {first.alpha:g}"
        )
    _legend(figure)
    return figure


def hardness_gadget(edges: pd.DataFrame) -> Figure:
    """Draw a cubic graph, and the rewiring problem that the hardness proof builds from it."""
    figure, (cubic, gadget) = (
        panels(2, 1, 2.2, height_ratios=(1, 2))
        if is_narrow()
        else panels(1, 2, 3.0, width_ratios=(1, 2.2))
    )
    companions = edges[edges.source_cost == 1]
    nodes = sorted(set(companions.target))
    angles = np.linspace(0, 2 * np.pi, len(nodes), endpoint=False)
    ring = {node: (np.cos(angle), np.sin(angle)) for node, angle in zip(nodes, angles, strict=True)}
    for companion, target in zip(companions.source, companions.target, strict=True):
        cubic.plot(*zip(ring[companion.removeprefix("b")], ring[target], strict=True), color=GREY)
    for node, place in ring.items():
        _draw_node(cubic, node, place, "white")
    cubic.set(title="Cubic graph", aspect="equal", xlim=(-1.3, 1.3), ylim=(-1.3, 1.3))
    cubic.set_axis_off()
    places: Places = {"g1": (1.2, 2.3), "g2": (3.8, 2.3), "g3": (1.8, 3.2), "g4": (3.2, 3.2)}
    for x, node in enumerate(nodes):
        places |= {node: (x, 1.1), f"b{node}": (x, -0.5)}
    _draw_graph(gadget, edges, places)
    gadget.set_title(
        f"Rewiring instance: total exposure {edges.exposure[0]:.4g} at α = {edges.alpha[0]:g}"
    )
    _legend(figure)
    return figure


def gadget_walks(walks: pd.DataFrame) -> Figure:
    """Draw the walks from two nodes of the hardness proof's graph, as trees."""
    figure, axes = panels(2, 1, 2.3)
    for panel, (root, tree) in zip(axes, groups(walks, "root"), strict=True):
        places = _tree_places(list(tree.path))
        width = max(x for x, _ in places.values())
        for step in tree.to_dict("records"):
            place, parent = places[step["path"]], step["path"].rpartition("/")[0]
            if parent:
                panel.plot(*zip(places[parent], place, strict=True), color=GREY, linewidth=0.6)
            _draw_node(
                panel,
                step["node"],
                place,
                _fill(step["cost"], step["safe"]),
                7 if is_narrow() else 11.5,
            )
        for depth, level in groups(tree, "depth"):
            share = f"{level.harmful_walks.iloc[0]} / {level.walks.iloc[0]}"
            panel.text(1.04 * width, -depth, share, va="center")
        panel.set(
            title=f"From {root}",
            xlim=(-0.02 * width, 1.12 * width),
            ylim=(-tree.depth.max() - 0.4, 0.4),
        )
        panel.set_axis_off()
    _add_keys(axes[0])
    axes[0].legend(loc="upper left")
    return figure


def _tree_places(paths: list[str]) -> Places:
    """Return each node's place: leaves side by side, and other nodes centred above theirs."""
    parents = {path.rpartition("/")[0] for path in paths}
    leaves = sorted(f"{path}/" for path in paths if path not in parents)
    return {
        path: (
            float(np.mean([x for x, leaf in enumerate(leaves) if leaf.startswith(f"{path}/")])),
            -path.count("/"),
        )
        for path in paths
    }


def _draw_graph(axes: Axes, edges: pd.DataFrame, places: Places) -> None:
    """Draw the nodes at their places, with thick arrows for the edges that lead into harm."""
    for edge in edges.to_dict("records"):
        into_harm = edge["target_cost"] > edge["source_cost"]
        arrow = FancyArrowPatch(
            places[edge["source"]],
            places[edge["target"]],
            arrowstyle="-|>",
            connectionstyle="arc3,rad=0.07",
            mutation_scale=7,
            shrinkA=10,
            shrinkB=10,
            color=RED if into_harm else GREY,
            linewidth=1.3 if into_harm else 0.5,
        )
        axes.add_patch(arrow)
    for node in edges.drop_duplicates("source").to_dict("records"):
        fill = _fill(node["source_cost"], node["source_safe"])
        _draw_node(axes, node["source"], places[node["source"]], fill)
    axes.margins(0.1)
    axes.set_axis_off()


def _fill(cost: float, safe: bool) -> str:
    return ORANGE if cost else SAFE if safe else "white"


def _marker(fill: str) -> dict[str, Any]:
    return {
        "marker": OUTLINES[fill],
        "linestyle": "",
        "markerfacecolor": fill,
        "markeredgecolor": "black",
        "markeredgewidth": 0.6,
    }


def _draw_node(axes: Axes, name: str, place: Place, fill: str, size: float = 16) -> None:
    # A hexagon has less room for its name than a circle of the same size.
    axes.plot(*place, markersize=size * (1.15 if fill == SAFE else 1), zorder=3, **_marker(fill))
    axes.text(*place, name, ha="center", va="center", fontsize=min(0.56 * size, 8), zorder=4)


def _add_keys(axes: Axes) -> None:
    """Add a legend entry for each kind of node."""
    for label, fill in (("harmful", ORANGE), ("harmless", "white"), ("safe", SAFE)):
        axes.plot([], [], label=label, markersize=7, **_marker(fill))


def _legend(figure: Figure) -> None:
    _add_keys(figure.axes[0])
    figure.axes[0].plot([], [], color=RED, linewidth=1.3, label="edge into\nharm")
    figure.legend(loc="outside right center")
