"""Work out how a text table is laid out: its separator, its header, and its comments."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, takewhile
from typing import IO

from gamine.doubts import doubt
from gamine.errors import InputError, note
from gamine.io.cells import SPACES, Syntax, split
from gamine.io.columns import Columns, numbered

DELIMITERS = ",;\t|" + SPACES
HEADER_WITHIN = 100  # rows that are not comments
_COMMENT = re.compile(r"#|%(?![0-9A-F]{2})")  # An id from a URL may start like %C3%89.


@dataclass(frozen=True)
class Dialect:
    """The layout of a text table: its separator, its header, and how it quotes."""

    delimiter: str
    header: list[str]
    rows_above: int  # how many lines come before the data, including the header
    named: bool = True  # whether the header is the file's own
    row_names: bool = False  # whether each row starts with an extra cell, its name, as in R
    quote: str = '""'  # see `Syntax`

    @property
    def width(self) -> int:
        return len(self.header) + self.row_names

    @property
    def syntax(self) -> Syntax:
        # A space after a separator is padding if the header has one after each, and else is data.
        padded = len(self.header) > 1 and all(cell.startswith(" ") for cell in self.header[1:])
        return Syntax(self.delimiter, self.quote, padded and self.delimiter != SPACES)

    @property
    def is_edge_list(self) -> bool:
        """Whether the file is as NetworkX and SNAP write it, where `#` always starts a comment."""
        return self.delimiter == SPACES or not self.named


def starts_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def read_head(file: IO[str]) -> list[str]:
    """Read the first lines of the file, among which the header must be."""
    head, rows = [], 0
    for line in islice(file, 100 * HEADER_WITHIN):
        head.append(line)
        if (rows := rows + (not starts_comment(line))) == HEADER_WITHIN:
            break
    return head


def find_dialect(head: list[str], columns: Columns, origin: str, stated: str | None) -> Dialect:
    """Find a file's separator and header in its first lines, `head`.

    The `stated` separator is tried first. One --delimiter serves all tables, so if that separator
    does not give the columns in this file, the usual ones are tried.
    """
    with suppress(InputError):
        if stated:
            return _search(head, columns, origin, stated)
    dialect = _search(head, columns, origin, DELIMITERS)
    if stated:
        note(origin, f"its cells are separated by {dialect.delimiter!r}, not by {stated!r}")
    return dialect


def _search(head: list[str], columns: Columns, origin: str, delimiters: str) -> Dialect:
    """Try each line of `head` as the header, with each separator, until the columns are found."""
    if not (rows := {row: line for row, line in enumerate(head, 1) if line.strip()}):
        raise InputError(f"{origin}: the file is empty")
    if head[0].startswith("%%MatrixMarket"):
        raise InputError(f"{origin}: for Matrix Market, pass scipy.io.mmread(file) in Python")
    uncommented = {row: line for row, line in rows.items() if not starts_comment(line)}

    def header_at(row: int, delimiter: str, marks: str = "") -> Dialect:
        cells = split(rows[row].lstrip(marks), delimiter)
        return Dialect(delimiter, [re.sub('["\ufeff]', "", cell) for cell in cells], row)

    def below(dialect: Dialect) -> list[str]:
        return [line for row, line in uncommented.items() if row > dialect.rows_above]

    def as_wide_as_next(dialect: Dialect) -> bool:
        widths = [len(split(line, dialect.delimiter)) for line in below(dialect)[:1]]
        return all(width - len(dialect.header) in (0, 1) for width in widths)

    visible = delimiters.replace(SPACES, "") or SPACES

    def likely() -> Iterator[Dialect]:
        return (header_at(row, delimiter) for row in rows for delimiter in visible)

    # A title or a comment may hold the column names by chance. So a header that is split at spaces,
    # or is in a comment, counts only if it is as wide as the row below.
    def unlikely() -> Iterator[Dialect]:
        yield from (header_at(row, delimiters[-1]) for row in uncommented)
        yield from (
            header_at(n, d, "#% \t") for n in rows if n not in uncommented for d in delimiters
        )

    for dialect in chain(likely(), filter(as_wide_as_next, unlikely())):
        if columns.is_header(dialect.header):
            return replace(dialect, row_names=_has_row_names(dialect, head, below(dialect), origin))
    first = min(uncommented or rows)
    if columns.headerless:
        if not uncommented:
            raise InputError(f"{origin}: the file has only comments")
        widest = max((header_at(first, d) for d in visible), key=lambda d: len(d.header))
        closest = widest if columns.fit(widest.header) else header_at(first, delimiters[-1])
        if columns.fit(closest.header):
            return Dialect(closest.delimiter, numbered(len(closest.header)), 0, named=False)
        closest = max(widest, closest, key=lambda dialect: len(dialect.header))
    else:
        closest = max(
            (d for d in chain(likely(), unlikely()) if d.rows_above in (uncommented or rows)),
            key=lambda d: (columns.matches(d.header), len(d.header) > 1, as_wide_as_next(d)),
        )
        if columns.fit(closest.header):
            return closest  # the header fits, so a row is at fault, and the reader will name it
    raise columns.mismatch(closest.header, f"{origin}, row {closest.rows_above}")


def _has_row_names(dialect: Dialect, head: list[str], lines: list[str], origin: str) -> bool:
    """Whether each row starts with an extra cell, quoted and unique, as from R's `write.table`."""
    rows = [split(line, dialect.delimiter) for line in lines]
    quoted = all(line.startswith('"') for line in (head[dialect.rows_above - 1], *lines))
    longer = all(len(cells) == len(dialect.header) + 1 and cells[-1].strip() for cells in rows)
    if has_row_names := quoted and longer and len({cells[0] for cells in rows}) == len(rows) > 0:
        note(origin, "each row has a cell more than the header, which is R's row name")
    return has_row_names


def declares_undirected(head: list[str], origin: str) -> bool:
    """Whether the comments above a table of edges declare it undirected, as SNAP and KONECT do."""
    for comment in takewhile(starts_comment, filter(str.strip, head)):
        if re.match(r"#\s*undirected graph\b|% sym\b", comment, re.IGNORECASE):
            return True
        if re.search(r"\bundirected\b", comment, re.IGNORECASE):
            doubt(
                "one-way",
                f"{origin}: each row counts one way, but a comment says {comment.strip()[:80]!r}. "
                "For both ways, make the first line `# Undirected graph`",
            )
    return False
