"""The look that all figures share: colour-blind-safe, and legible in grey."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.options.algorithms import ALGORITHMS

WIDTH = 7.0  # inches: two columns of the paper
# The first seven colours are Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS: tuple[str, ...] = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#000000",
    "#882255",
)
BLUE, ORANGE, GREEN, RED = COLOURS[:4]
GREY, INK = "#555555", "#262626"
MARKERS = "osD^v<>*"  # These stay distinct at a small size, as crosses do not.
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (1, 3)), (0, (8, 2)), (0, (3, 3)))
STOPS_EARLY = "stops early"
NARROW = 5.0  # inches; a narrower figure has its legend below
# These algorithms have the same look in every figure. Other methods take the spare ones in turn.
METHOD_LOOKS: dict[str, tuple[str, str, Any]] = {
    "gamine": (BLUE, "o", DASHES[0]),
    "bl1": (ORANGE, "s", DASHES[1]),
    "bl2": (GREEN, "D", DASHES[2]),
    "bl3": (COLOURS[4], "^", DASHES[3]),
    "bl4": (COLOURS[7], "v", DASHES[4]),
    "batch": (COLOURS[5], "<", DASHES[6]),
    "busiest-link": (COLOURS[6], ">", DASHES[7]),
    "in-degree": ("#997700", "p", DASHES[5]),
    **dict.fromkeys(("mms", "mms-1.0", "mms-0.6"), (RED, "P", DASHES[1])),
    **dict.fromkeys(("mms-unpruned", "mms-unpruned-1.0"), ("#661100", "X", DASHES[2])),
    "refined": ("#44aa99", "h", DASHES[3]),
    "naive": ("#888888", "1", DASHES[5]),
    "exact": ("#6699cc", "2", DASHES[5]),
}
SPARE_COLOURS = ("#ee3377", "#332288", "#999933", "#117733", "#aa4499")  # Paul Tol's
SPARE_MARKERS = "*d+x8H"
_further_methods: list[str] = []


def use_style(style_file: str | None = None, own_methods: Iterable[str] = ()) -> None:
    """Set our style, then the user's over it. All sizes of text follow `font.size`."""
    _further_methods[:] = [
        *map(plain, own_methods),
        *(n for n in ALGORITHMS if n not in METHOD_LOOKS),
    ]
    mpl.rcdefaults()  # This undoes the user's matplotlibrc, which is meant for other work.
    mpl.rcParams.update(
        {
            "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
            **dict.fromkeys(("axes.edgecolor", "axes.labelcolor", "text.color"), INK),
            **dict.fromkeys(("xtick.color", "ytick.color"), INK),
            "axes.axisbelow": True,
            "grid.color": "0.8",
            "lines.linewidth": 1.2,
            "lines.solid_capstyle": "round",
            "patch.edgecolor": "white",
            "patch.force_edgecolor": True,
            "patch.linewidth": 0.8,
            "font.size": 8,
            "figure.figsize": (WIDTH, 3),
            **dict.fromkeys(("axes.labelsize", "axes.titlesize", "figure.titlesize"), "medium"),
            **dict.fromkeys(("xtick.labelsize", "ytick.labelsize"), "medium"),
            **dict.fromkeys(("legend.fontsize", "legend.title_fontsize"), "medium"),
            "legend.frameon": False,
            "legend.handlelength": 2.8,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.formatter.useoffset": False,
            "lines.markersize": 3.5,
            "pdf.fonttype": 42,
            "savefig.dpi": 200,
        }
    )
    if style_file:
        mpl.rc_file(style_file, use_default_template=False)


def width() -> float:
    """Return the width of a figure, in inches."""
    return float(mpl.rcParams["figure.figsize"][0])


def is_narrow() -> bool:
    """Return whether figures are too narrow for a legend at their side."""
    return width() < NARROW


def characters_across(share: float = 1) -> int:
    """Estimate how many characters of normal size fit into this share of a figure's width."""
    return max(int(share * width() * 72 / (0.57 * mpl.rcParams["font.size"])), 8)


def plain(text: object) -> str:
    """Escape a user's text, so that matplotlib does not read it as mathematics."""
    return str(text).replace("$", r"\$")


def look(number: int, **changes: Any) -> dict[str, Any]:
    """Return the style of the series with this number. A repeated colour gets another marker."""
    turn, place = divmod(number, len(COLOURS))
    marker = MARKERS[(place + turn) % len(MARKERS)]
    return {"color": COLOURS[place], "marker": marker, "linestyle": DASHES[place]} | changes


def method_look(algorithm: str, **changes: Any) -> dict[str, Any]:
    """Return the colour, marker and dashes that a method has in every figure."""
    if algorithm in METHOD_LOOKS:
        colour, marker, dashes = METHOD_LOOKS[algorithm]
    else:
        if algorithm not in _further_methods:
            _further_methods.append(algorithm)
        number = _further_methods.index(algorithm)
        colour, dashes = SPARE_COLOURS[number % len(SPARE_COLOURS)], DASHES[0]
        marker = SPARE_MARKERS[number % len(SPARE_MARKERS)]
    # Stars and crosses look much smaller than other markers of their size.
    size = mpl.rcParams["lines.markersize"] * (1.5 if marker in "*PX" else 1)
    return {"color": colour, "marker": marker, "linestyle": dashes, "markersize": size} | changes


def shades(count: int, darkest: float = 0.95) -> list[Any]:
    """Return fill colours from light to dark, which stay distinct when printed in grey."""
    return [mpl.colormaps["Blues"](level) for level in np.linspace(0.08, darkest, count)]


def groups(table: pd.DataFrame, by: str | list[str]) -> Iterator[tuple[Any, pd.DataFrame]]:
    """Group the rows, with the groups in order of first appearance."""
    return iter(table.groupby(by, sort=False))


def panels(
    rows: int, columns: int, height: float = 2.4, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """Return a figure and its panels, row by row. `height` is that of one row, in inches."""
    height *= 0.7 if is_narrow() and columns > 1 else 1
    figure = Figure((width(), rows * height + 0.3), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def flowing_panels(
    count: int, height: float = 2.4, across: tuple[int, int] = (2, 2), **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """Return a figure of `count` panels. A row holds `across` of them, if wide and if narrow."""
    columns = min(count, across[is_narrow()])
    figure, axes = panels(math.ceil(count / columns), columns, height, **sharing)
    for unused in axes[count:]:
        unused.remove()
    for lowest in axes[count - columns : count]:
        lowest.tick_params(labelbottom=True)
    return figure, axes[:count]


def label_edges(axes: list[Axes], x: str, y: str) -> None:
    """Label the x-axes of the lowest panels, and the y-axes of those at the left."""
    columns = axes[0].get_gridspec().ncols  # type: ignore[union-attr]
    for panel in axes[-columns:]:
        panel.set_xlabel(x)
    for panel in axes[::columns]:
        panel.set_ylabel(y)


def shared_legend(figure: Figure, title: str | None = None, below: bool = False) -> None:
    """Replace the panels' legends by one at their side, or below them if space is short."""
    entries: dict[str, Any] = {}
    for panel in figure.axes:
        handles, labels = panel.get_legend_handles_labels()
        entries |= {n: h for n, h in zip(labels, handles, strict=True) if n not in entries}
        if legend := panel.get_legend():
            legend.remove()
    labels = sorted(entries, key=STOPS_EARLY.__eq__)
    handles = [entries[label] for label in labels]
    if not (below or is_narrow()):
        figure.legend(handles, labels, title=title, loc="outside right center")
        return
    labels, title = [label.replace("\n", " ") for label in labels], title or ""
    most_columns = max(characters_across() // (max(map(len, labels)) + 7), 1)
    columns = math.ceil(len(labels) / math.ceil(len(labels) / most_columns))
    title = textwrap.fill(title.replace("\n", " "), characters_across())
    legend = figure.legend(handles, labels, title=title, loc="outside lower center", ncols=columns)
    figure.set_figheight(figure.get_figheight() + legend.get_window_extent().height / figure.dpi)


def kind_of(rows: pd.DataFrame) -> str:
    """Return a panel's title: the kind of its datasets, or the name of a single one.

    The name is the better title, since not every dataset of the kind `video` holds videos.
    """
    return str(rows.dataset.iloc[0] if rows.dataset.nunique() == 1 else rows.kind.iloc[0])


def add_note(axes: Axes, note: str) -> None:
    """Put a note under the panel's title, where it cannot cover data."""
    if note:
        axes.set_title(f"{axes.get_title()}\n{note}")


def draw_table(axes: Axes, fills: pd.DataFrame, texts: pd.DataFrame, **colours: Any) -> Any:
    """Draw a heat map with a text in each cell, and return its image. NaN leaves a cell blank."""
    image = axes.imshow(fills, aspect="auto", **colours)
    for (row, column), text in np.ndenumerate(texts.to_numpy(object)):
        if isinstance(text, str):
            *rgb, opacity = image.to_rgba(np.array(fills.iat[row, column]))
            is_dark = opacity and np.dot(rgb, (0.3, 0.59, 0.11)) < 0.5
            colour = "white" if is_dark else INK
            axes.text(column, row, text, ha="center", va="center", fontsize="small", color=colour)
    axes.set_xticks(range(fills.shape[1]), list(map(str, fills.columns)))
    axes.set_yticks(range(len(fills)), list(map(str, fills.index)))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    return image


def slanted_labels(axes: Axes) -> None:
    """Slant the labels of the x-axis, so that long names do not overlap."""
    for label in axes.get_xticklabels():
        label.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")
