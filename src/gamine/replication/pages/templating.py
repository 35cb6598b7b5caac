"""Fill a template, and escape users' text so that it is not read as HTML or Markdown."""

import re
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup, escape

from gamine.replication.drawing.typeset import as_markdown_text
from gamine.replication.judging.verdicts import DEPENDS, FAILS, HOLDS, TOO_CLOSE, Tally

FOLDER = Path(__file__).parent
MACROS = "templates/macros.md"
MARKS = {HOLDS: "●", DEPENDS: "◐", FAILS: "○", TOO_CLOSE: "≈"}


def fill(template: Path, **content: Any) -> str:
    """Render a Jinja template. HTML is escaped automatically, Markdown by the filter `as_text`."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([template.parent, FOLDER]),
        autoescape=template.suffix == ".html",
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"count_of": count_of, "span": span, "as_text": as_markdown_text}
    environment.filters["with_code"] = with_code
    return environment.get_template(template.name).render(content, marks=MARKS)


def with_code(text: str) -> Markup:
    """Escape the text for HTML, and set what stands between backticks as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def count_of(tally: Tally) -> str:
    """Format a tally as its verdict's mark and its count, as in "◐ 3/5"."""
    return (
        f"{MARKS[tally.word]}\N{NO-BREAK SPACE}{tally.met:,}/{tally.total:,}" if tally.total else ""
    )


def span(tally: Tally) -> str:
    """Format the range of a tally's values, as in "0.412 to 0.530"."""
    return " to ".join(dict.fromkeys(map(_number, (tally.low, tally.high)))) if tally.total else ""


def _number(value: float) -> str:
    """Format a number to three decimals: more if it would round to 0, fewer if it is large."""
    if np.isnan(value):
        return "undefined"
    if 0 < abs(value) < 0.0005:
        text = np.format_float_positional(value, 1, fractional=False)
    else:
        decimals = 3 if abs(value) < 10 else 1 if abs(value) < 100 else 0
        text = f"{value:,.{0 if value == round(value) else decimals}f}"
    return text.replace("-", "−")
