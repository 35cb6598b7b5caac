"""What the results of `rewire`, `evaluate` and `demote` have in common."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from html import escape
from os import PathLike
from pathlib import Path

import pandas as pd

from gamine.commands.run import Run
from gamine.doubts import gathered_doubts
from gamine.errors import InputWarning, warn
from gamine.io.formulas import doubt_formulas
from gamine.io.records import Record
from gamine.report import write_report
from gamine.result_folder import ResultFolder

SHOWN_ROWS = 10


@contextmanager
def keeping_if_interrupted(run: Run, result_of: Callable[[Run], object]) -> Iterator[None]:
    """On Ctrl-C during the extras, attach the finished result to the exception, and re-raise it."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        if run.unfinished:
            vars(interrupt)["result"] = result_of(run)
            # Where warnings are errors, this one must not take the place of the interrupt.
            with suppress(InputWarning):
                warn(
                    f"interrupted; the results stand, but without {', '.join(run.unfinished)}. "
                    "The exception's attribute `result` holds them: see sys.last_value.result"
                )
        raise


def write_with_report(
    path: str | PathLike[str], tables: dict[str, pd.DataFrame], summary: Record
) -> Path:
    """Write a result's tables and summary to a folder, add the report, and return its path."""
    with gathered_doubts(summary["reading"]["accept"]):
        doubt_formulas(pd.Index(tables["nodes"].node))
    folder = ResultFolder(Path(path), inputs=filter(None, summary["inputs"].values()))
    folder.reserve(tables)
    with folder.locked():
        folder.write(tables, summary)
    return write_report(folder.path)


def as_html(sentences: str, table: pd.DataFrame) -> str:
    """Return the sentences, of which the first is in bold, above a few rows of the table."""
    first, *others = map(escape, sentences.splitlines())
    rows = table.to_html(index=False, max_rows=SHOWN_ROWS, float_format="{:.3g}".format)
    return f"<p><b>{first}</b><br>{'<br>'.join(others)}</p>{rows}"
