"""Refuse a file that is too large, before it is held in memory. Sizes are after decompression."""

from gamine.errors import InputError
from gamine.io.source import Source

MEGABYTE = 10**6
LONGEST_ROW = 100 * MEGABYTE  # of delimited text
LARGEST_DOCUMENT = 1000 * MEGABYTE  # for formats that are parsed whole, and for a line of JSON
MOST_COLUMNS = 20_000


def require_rows(origin: str, rows: int, most: float, things: str = "rows") -> None:
    """Refuse a table that has more than `most` rows. The message calls them `things`."""
    if rows > most:
        raise InputError(f"{origin}: {rows:,} {things}, above the limit of {most:,}")


def require_lines(source: Source, most_rows: float, longest: int) -> None:
    """Refuse a text file with too many lines below its first, or a line of over `longest` bytes."""
    counts = {b"\n": 0, b"\r": 0}  # A file may end its lines with either, or with both.
    length = 0  # of the line at which the last piece ended
    for piece in source.pieces():
        ends = [end for end in counts if end in piece]
        if length + min(map(piece.find, ends), default=len(piece)) > longest:
            raise InputError(
                f"{source.name}, row {max(counts.values()) + 1}: this line is longer than the "
                f"limit of {longest // MEGABYTE:,} MB"
            )
        for end in ends:
            counts[end] += piece.count(end)
        require_rows(source.name, max(counts.values()) - 1, most_rows, "rows or more")
        length = len(piece) - 1 - max(map(piece.rfind, ends)) if ends else length + len(piece)


def require_document(origin: str, size: int) -> None:
    """Refuse a file of this many bytes, if its format has to be parsed whole."""
    if size > LARGEST_DOCUMENT:
        raise InputError(
            f"{origin}: this format is read whole, and the file unpacks to more than the limit of "
            f"{LARGEST_DOCUMENT // MEGABYTE:,} MB; use CSV, JSON lines or a plain Parquet file"
        )


def require_small(source: Source) -> None:
    """Apply `require_document` to a source, which is unpacked no further than the limit."""
    size = 0
    for piece in source.pieces():
        require_document(source.name, size := size + len(piece))
