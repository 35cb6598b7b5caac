"""Split delimited text into cells, with Arrow's CSV reader.

Arrow needs three things done for it. It passes over broken quotes in silence, so `whole_rows`
checks them. It knows only plain CSV, so `_plain` rewrites other dialects. And it hands back rows of
the wrong length, which `parse` evens out.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import IO, NamedTuple

import numpy as np
import pyarrow as pa
from pyarrow import csv

from gamine.arrays import Indices
from gamine.io.limits import LONGEST_ROW, MOST_COLUMNS

SPACES = " "  # As a delimiter, this stands for any run of blanks.
BLANKS = " \t\xa0\x1a"  # DOS ends a file with the last of these.
CHARACTERS_PER_CHUNK = 1 << 24
_QUOTED = r'"(?:[^"]++|"")*+"'
_TRAILING_COMMENT = r"#(?!\S)[^\r\n]*+"


class BrokenQuotes(Exception):
    """In the next row, a quote opens a cell, and no quote ends that cell."""


@dataclass(frozen=True)
class Syntax:
    """How a file writes the cells of a row."""

    delimiter: str
    quote: str = '""'  # how a cell in quotes writes a quote; empty if quotes mean nothing
    padded: bool = False  # whether spaces at the start of a cell are not part of it

    @property
    def plain_delimiter(self) -> str:
        """The delimiter that Arrow sees. It takes only ASCII."""
        return self.delimiter if "\0" < self.delimiter <= "\x7f" else "\x1f"

    @property
    def separators(self) -> str:
        """The characters that separate cells, escaped for a regular expression."""
        return " \t" if self.delimiter == SPACES else re.escape(self.delimiter)


class Rows(NamedTuple):
    """Rows of cells, all of one width. A short row is filled up with empty cells."""

    cells: pa.Table
    lengths: Indices  # how many cells each row had, apart from blank ones beyond the width
    too_long: dict[int, str]  # the text of each longer row, by position; its cells are left empty


def whole_rows(file: IO[str], syntax: Syntax) -> Iterator[str]:
    """Yield the text in chunks that end with a row. Raise `BrokenQuotes` at a row that has them."""
    rest = ""
    while len(rest) <= LONGEST_ROW and (text := file.read(max(CHARACTERS_PER_CHUNK, len(rest)))):
        text += file.readline()
        text += "" if text.endswith(("\n", "\r")) else "\n"
        text = rest + (text.replace('\\"', '""') if syntax.quote == '\\"' else text)
        end = _end_of_sound_rows(text, syntax)
        rest = text[end:]
        yield text[:end]
    if rest:
        raise BrokenQuotes


def parse(text: str, syntax: Syntax, width: int) -> Rows:
    """Split whole rows into `width` cells each."""
    cells, uneven = _read(_plain(text, syntax), syntax, width)
    rows = Rows(cells, np.full(len(cells) + len(uneven), width), {})
    if not uneven:
        return rows
    delimiter, evened = syntax.plain_delimiter, [""]
    empty = ("", '""') if syntax.quote else ("",)
    for position, row in uneven.items():
        length = row.actual_columns
        kept, *beyond = row.text.rsplit(delimiter, max(length - width, 0))
        if any(cell.strip(BLANKS) not in empty for cell in beyond):
            rows.lengths[position], rows.too_long[position] = length, row.text
            evened.append("")
        else:
            rows.lengths[position] = min(length, width)
            evened.append(kept + delimiter * (width - length))
    cells = pa.concat_tables([cells, _read("\n".join([*evened, ""]), syntax, width)[0]])
    positions = np.append(np.delete(np.arange(len(cells)), [*uneven]), [*uneven])
    return rows._replace(cells=cells.take(np.argsort(positions)))


def split(line: str, delimiter: str) -> list[str]:
    """Split one line that may be a header, into at most one cell more than `MOST_COLUMNS`."""
    syntax = Syntax(delimiter)
    plain = _plain(line.rstrip("\r\n") + "\n", syntax)[:-1]
    pieces = plain[1:].split(syntax.plain_delimiter, MOST_COLUMNS)
    if '"' not in plain or len(pieces) > MOST_COLUMNS:
        return pieces
    cells, uneven = _read(plain, syntax, len(pieces))
    if uneven:
        cells, _ = _read(plain, syntax, uneven[0].actual_columns)
    return [column[0].as_py() for column in cells.columns]


def _end_of_sound_rows(text: str, syntax: Syntax) -> int:
    """Return where the first row starts whose quotes are broken, or are not closed yet."""
    if not syntax.quote or '"' not in text:
        return len(text)
    comment = f"{_TRAILING_COMMENT}|" if syntax.delimiter == SPACES else ""
    padding = " *+" if syntax.padded else ""
    cell = rf'{padding}(?>{comment}{_QUOTED}|(?!")[^{syntax.separators}\r\n]*+)'
    rows = re.match(rf"(?:{cell}(?:[{syntax.separators}]{cell})*+(?:\r\n?|\n))*+", text)
    return rows.end() if rows else 0


def _plain(text: str, syntax: Syntax) -> str:
    """Rewrite whole rows as plain CSV, below an empty first line.

    That line keeps Arrow from dropping a byte order mark that happens to start a chunk.
    """
    text, delimiter, changes = "\n" + text, syntax.delimiter, {}
    starts_cell = rf"(?<=[{syntax.separators}\r\n])"
    protected = rf"{starts_cell}{' *+' if syntax.padded else ''}({_QUOTED})"
    if delimiter == SPACES:
        changes = {"\t": " ", "  +": " ", " ?\r ?": "\r", " \n ?|\n ": "\n"}
        protected += rf"|(?<![ \t])[ \t]*+{starts_cell}{_TRAILING_COMMENT}"
    elif syntax.padded:
        changes = {f"{syntax.separators} +": syntax.plain_delimiter, "\r +": "\r", "\n +": "\n"}
    if delimiter != syntax.plain_delimiter:
        changes[syntax.separators] = syntax.plain_delimiter
    if not changes:
        return text
    # The cells in quotes come to stand at the odd places, and a trailing comment leaves None there.
    parts = re.split(protected, text) if syntax.quote and ('"' in text or "#" in text) else [text]
    for old, new in changes.items():
        change = partial(re.compile(old).sub, new.replace("\\", r"\\"))
        parts[::2] = map(change, parts[::2])
    return "".join(filter(None, parts))


def _read(plain: str, syntax: Syntax, width: int) -> tuple[pa.Table, dict[int, csv.InvalidRow]]:
    """Return the rows of this width below the first line, and the other rows by their position."""
    uneven, names, data = {}, list(map(str, range(width))), plain.encode()

    def set_aside(row: csv.InvalidRow) -> str:
        uneven[row.number - 2] = row
        return "skip"

    table = csv.read_csv(
        pa.py_buffer(data),
        csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
        csv.ParseOptions(
            delimiter=syntax.plain_delimiter,
            quote_char='"' if syntax.quote else False,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False),
    )
    return table.slice(1), uneven
