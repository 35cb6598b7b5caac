"""Draw one figure from saved result tables, and name its data on it."""

import textwrap
from pathlib import Path

from matplotlib.figure import Figure

from gamine.io.atomic import replacing
from gamine.replication.figures.selection import Maker, made_with_data_names
from gamine.replication.figures.style import GREY, plain, use_style


def draw_figure(
    function: Maker, tables: list[Path], caption: str, notes: dict[str, str] | None = None
) -> Figure:
    use_style()
    figure, names = made_with_data_names(function, tables, notes=notes)
    figure.suptitle(textwrap.fill(caption, 100), fontsize=9)
    figure.supxlabel(textwrap.fill(plain(f"Data: {names}"), 125), fontsize=7, color=GREY)
    return figure


def render_figure(
    function: Maker, tables: list[Path], caption: str, notes: dict[str, str], outputs: list[Path]
) -> None:
    figure = draw_figure(function, tables, caption, notes)
    for output in outputs:
        with replacing(output) as scratch:
            figure.savefig(
                scratch, metadata={"CreationDate": None} if output.suffix == ".pdf" else {}
            )
        figure.set_layout_engine("none")  # reuse the layout, which is half the work of saving
