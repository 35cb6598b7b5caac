"""Draw one figure from saved result tables, and name its data on it."""

import textwrap

from matplotlib.figure import Figure

from gamine.io.atomic import replacing
from gamine.replication.figures.exhibit import Exhibit, made_with_data_names
from gamine.replication.figures.style import GREY, plain, use_style


def draw_figure(exhibit: Exhibit, notes: dict[str, str] | None = None) -> Figure:
    use_style()
    figure, names = made_with_data_names(exhibit, notes=notes)
    figure.suptitle(textwrap.fill(exhibit["caption"], 100), fontsize=9)
    figure.supxlabel(textwrap.fill(plain(f"Data: {names}"), 125), fontsize=7, color=GREY)
    return figure


def render_figure(exhibit: Exhibit, notes: dict[str, str]) -> None:
    figure = draw_figure(exhibit, notes)
    for output in exhibit["outputs"]:
        with replacing(output) as scratch:
            if output.suffix == ".pdf":  # It goes into a paper, which has a caption of its own.
                figure.suptitle("")
                figure.savefig(scratch, metadata={"CreationDate": None}, bbox_inches="tight")
            else:
                figure.savefig(scratch)
        figure.set_layout_engine("none")  # reuse the layout, which is half the work of saving
