"""Draw one figure from its measures. The picture holds the data, and its caption the words."""

import textwrap
from string import ascii_lowercase

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from gamine.io.atomic import replacing, write_text
from gamine.replication.drawing.exhibit import Content, Context, Exhibit, content_of
from gamine.replication.drawing.style import characters_across, plain, use_style
from gamine.replication.drawing.typeset import numbers_as_csv


def render_figure(exhibit: Exhibit, context: Context) -> None:
    """Draw the figure, and save it as PNG and PDF, with its numbers as CSV."""
    content, (*pictures, numbers) = content_of(exhibit, context), exhibit["outputs"]
    figure = draw_figure(exhibit, content, context)
    write_text(numbers, numbers_as_csv(exhibit, content, context))
    for picture in pictures:
        with replacing(picture) as scratch:
            figure.savefig(
                scratch, metadata={"CreationDate": None} if "pdf" in picture.suffix else {}
            )
        # The next file reuses this layout, since computing it is half the work of saving.
        figure.set_layout_engine("none")


def draw_figure(exhibit: Exhibit, content: Content, context: Context) -> Figure:
    """Return the figure, with a letter on each panel, and a mark on simulated data."""
    use_style(context.style, (context.labels.get(name, name) for name in context.methods))
    tables = (table.replace({"algorithm": dict(context.labels)}) for table in content.tables)
    figure = exhibit["make"](*map(_with_plain_names, tables))
    if content.simulated:
        mark = textwrap.fill(plain(content.simulated), characters_across())
        figure.suptitle(mark, x=0.99, ha="right", fontsize="small", fontstyle="italic")
    panels = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
    for number, panel in enumerate(panels):
        letter = f"({_letter(number)}) " if len(panels) > 1 else ""
        panel.title.set(text=letter + panel.get_title(), x=0, horizontalalignment="left")
    _wrap_texts(figure, panels)
    return figure


def _with_plain_names(table: pd.DataFrame) -> pd.DataFrame:
    columns = table.columns.intersection(["dataset", "algorithm"])
    return table.assign(**{name: table[name].map(plain, na_action="ignore") for name in columns})


def _letter(number: int) -> str:
    turn, place = divmod(number, len(ascii_lowercase))
    return ascii_lowercase[place] * (turn + 1)


def _wrap_texts(figure: Figure, panels: list[Axes]) -> None:
    """Break titles and labels that are longer than their panels. The layout would not do that."""
    engine = figure.get_layout_engine()
    assert engine is not None
    engine.execute(figure)
    for panel in panels:
        slot = panel.get_position(original=True)
        width, height = slot.width * figure.bbox.width, slot.height * figure.bbox.height
        _wrap(panel.title, 1.05 * width)
        _wrap(panel.xaxis.label, 1.1 * width)
        _wrap(panel.yaxis.label, 1.15 * height)


def _wrap(text: Text, pixels: float) -> None:
    """Set the text in the longest lines that fit, without breaking a word or a setting."""
    lines = text.get_text().replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}").splitlines()
    for characters in range(max(map(len, lines), default=0), 4, -1):
        if max(text.get_window_extent().size) <= pixels:
            return
        wrapped = (textwrap.fill(line, characters, break_long_words=False) for line in lines)
        text.set_text("\n".join(wrapped))
