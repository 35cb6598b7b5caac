"""The look that all figures share: colour-blind-safe, and legible in grey."""

from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

WIDTH = 7.0  # inches: two columns of the paper
COLOURS: tuple[str, ...] = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)  # Okabe and Ito
COLOURS += ("#000000", "#882255")
BLUE, ORANGE, GREEN, RED = COLOURS[:4]
GREY, INK = "#555555", "#262626"
MARKERS = "osD^v<>*"  # These stay distinct at a small size, as crosses do not.
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (1, 3)), (0, (8, 2)), (0, (3, 3)))
STOPS_EARLY = "stops early"
NAMES = {
    "gamine": "Gamine",
    "batch": "Batch",
    "refined": "Gamine, refined",
    "mms": "MMS, pruned",
    "mms-unpruned": "MMS, unpruned",
    "mms-1.0": "MMS",
    **{f"bl{number}": f"BL{number}" for number in range(1, 5)},
}


def use_style() -> None:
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
            "axes.labelsize": 8,
            "axes.titlesize": 8.5,
            "xtick.labelsize": 7.5,
            "ytick.labelsize": 7.5,
            "legend.fontsize": 7.5,
            "legend.title_fontsize": 7.5,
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


def plain(text: object) -> str:
    """Escape a user's text, so that matplotlib does not read it as mathematics."""
    return str(text).replace("$", r"\$")


def look(number: int, **changes: Any) -> dict[str, Any]:
    """The style of the series with this number. When colours repeat, they get other markers."""
    turn, place = divmod(number, len(COLOURS))
    marker = MARKERS[(place + turn) % len(MARKERS)]
    return {"color": COLOURS[place], "marker": marker, "linestyle": DASHES[place]} | changes


def groups(table: pd.DataFrame, by: str | list[str]) -> Iterator[tuple[Any, pd.DataFrame]]:
    """Group the rows, with the groups in order of first appearance."""
    return iter(table.groupby(by, sort=False))


def panels(
    rows: int, columns: int, height: float = 2.4, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """A figure and its panels, row by row. `height` is that of one row, in inches."""
    figure = Figure((WIDTH, rows * height + 0.5), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def shared_legend(figure: Figure, title: str | None = None) -> None:
    """Replace the panels' own legends by a single one beside them."""
    entries: dict[str, Any] = {}
    for panel in figure.axes:
        handles, labels = panel.get_legend_handles_labels()
        entries |= {n: h for n, h in zip(labels, handles, strict=True) if n not in entries}
        if legend := panel.get_legend():
            legend.remove()
    labels = sorted(entries, key=STOPS_EARLY.__eq__)
    figure.legend(
        [entries[label] for label in labels], labels, title=title, loc="outside right center"
    )


def kind_of(rows: pd.DataFrame) -> str:
    """A panel's title. A lone dataset goes by its name: not all of the kind `video` are videos."""
    return str(rows.dataset.iloc[0] if rows.dataset.nunique() == 1 else rows.kind.iloc[0])


def add_note(axes: Axes, note: str) -> None:
    """Put a note under the panel's title, where it cannot cover data."""
    if note:
        axes.set_title(f"{axes.get_title()}\n{note}", fontsize=8)


def slanted_labels(axes: Axes) -> None:
    for label in axes.get_xticklabels():
        label.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")
