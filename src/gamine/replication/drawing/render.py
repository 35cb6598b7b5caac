"""Draw one figure from saved result tables, and add its title and the notes below it."""

import textwrap
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from gamine.io.atomic import replacing, write_text
from gamine.replication.drawing.exhibit import Content, Context, Exhibit, content_of
from gamine.replication.drawing.style import INK, characters_across, plain, use_style
from gamine.replication.drawing.terms import explain_terms
from gamine.replication.drawing.typeset import numbers_as_csv

MARGIN = 0.03  # inches, above and below the content of a PDF
NOTE_PADDING = 0.06  # inches, around the notes
TERMS_HEADING = "Terms. "


def draw_figure(exhibit: Exhibit, content: Content, context: Context) -> Figure:
    """Return the figure with its title, and notes on how to read it, its data and its terms."""
    use_style(context.style, context.methods)
    figure = exhibit["make"](*map(_with_plain_names, content.tables))
    title = f"{exhibit['heading']}. {content.title}"
    _fill(figure.suptitle(""), [plain(title)], characters_across())
    terms = explain_terms(figure)
    notes = [figure.get_supxlabel(), plain(content.data), terms and TERMS_HEADING + terms]
    _write_below(figure, [note for note in notes if note])
    return figure


def _with_plain_names(table: pd.DataFrame) -> pd.DataFrame:
    columns = table.columns.intersection(["dataset", "algorithm"])
    return table.assign(**{name: table[name].map(plain, na_action="ignore") for name in columns})


def _write_below(figure: Figure, notes: list[str]) -> None:
    """Make the figure taller, and write the notes in the new space.

    Matplotlib's own layout would put them on top of a legend that is also below the panels.
    """
    left = NOTE_PADDING / figure.get_figwidth()
    text = figure.supxlabel("", x=left, y=0, ha="left", va="top", fontsize="small", color=INK)
    _fill(text, notes, characters_across(1.3))
    inches = text.get_window_extent().height / figure.dpi + 2 * NOTE_PADDING
    height = figure.get_figheight() + inches
    figure.set_figheight(height)
    text.set_y((inches - NOTE_PADDING) / height)
    _keep_above(figure, inches / height)


def _fill(text: Text, paragraphs: list[str], most_characters: int) -> None:
    """Set the text to these paragraphs, in the longest lines that fit the figure in its font."""
    assert text.figure is not None
    room = text.figure.bbox.width - 3 * NOTE_PADDING * text.figure.dpi
    for characters in range(most_characters, 0, -2):
        text.set_text("\n".join(textwrap.fill(paragraph, characters) for paragraph in paragraphs))
        if text.get_window_extent().width <= room:
            return


def _keep_above(figure: Figure, bottom: float) -> None:
    """Keep the legend and the panels above this share of the figure's height.

    Matplotlib leaves no room for a legend that has been moved, so that is done here.
    """
    right = 1.0
    for legend in figure.legends:
        # Without this transform, the legend would move when a PDF is cropped.
        legend.set_bbox_to_anchor((0, bottom, 1, 1 - bottom), figure.transFigure)
        box = legend.get_window_extent().transformed(figure.transFigure.inverted())
        if box.x0 + box.x1 > 1.01:  # A legend below the panels is centred, and this one is not.
            right = box.x0
        else:
            bottom = box.y1
    figure.set_layout_engine("constrained", rect=(0, bottom, right, 1 - bottom))


def render_figure(exhibit: Exhibit, context: Context) -> None:
    """Draw the figure, and save it as PNG and PDF, with its numbers as CSV."""
    content, (*pictures, numbers) = content_of(exhibit, context), exhibit["outputs"]
    figure = draw_figure(exhibit, content, context)
    write_text(numbers, numbers_as_csv(exhibit, content, context))
    for output in pictures:
        with replacing(output) as scratch:
            if output.suffix == ".pdf":
                _save_for_a_paper(figure, scratch)
            else:
                figure.savefig(scratch)
        # The next file reuses this layout, since computing it is half the work of saving.
        figure.set_layout_engine("none")


def _save_for_a_paper(figure: Figure, file: Path) -> None:
    """Save at the exact width, without title and terms, since a paper has its own caption."""
    figure.suptitle("").set_visible(False)
    for text in figure.texts:
        text.set_text(text.get_text().partition(f"\n{TERMS_HEADING}")[0])
    content = figure.get_tightbbox().padded(MARGIN)
    page = Bbox.from_extents(0, content.y0, figure.get_figwidth(), content.y1)
    figure.savefig(file, metadata={"CreationDate": None}, bbox_inches=page)
