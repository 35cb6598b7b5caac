"""Draw one figure from saved result tables, and name its data on it."""

import textwrap
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from gamine.io.atomic import replacing
from gamine.replication.figures.exhibit import Context, Exhibit, made_with_data_names
from gamine.replication.figures.style import GREY, characters_across, plain, use_style

MARGIN = 0.03  # inches, above and below the content of a PDF


def draw_figure(exhibit: Exhibit, context: Context) -> Figure:
    use_style(context.style, context.methods)
    figure, names = made_with_data_names(exhibit, context, escape=plain)
    figure.suptitle(textwrap.fill(plain(exhibit["caption"]), characters_across()))
    note = textwrap.fill(plain(f"Data: {names}"), characters_across(1.15))
    figure.supxlabel(note, fontsize="small", color=GREY)
    return figure


def render_figure(exhibit: Exhibit, context: Context) -> None:
    figure = draw_figure(exhibit, context)
    for output in exhibit["outputs"]:
        with replacing(output) as scratch:
            if output.suffix == ".pdf":
                _save_for_a_paper(figure, scratch)
            else:
                figure.savefig(scratch)
        figure.set_layout_engine("none")  # reuse the layout, which is half the work of saving


def _save_for_a_paper(figure: Figure, file: Path) -> None:
    """Leave out the title, since a paper has its own caption, and keep the exact width."""
    figure.suptitle("").set_visible(False)
    content = figure.get_tightbbox().padded(MARGIN)
    page = Bbox.from_extents(0, content.y0, figure.get_figwidth(), content.y1)
    figure.savefig(file, metadata={"CreationDate": None}, bbox_inches=page)
