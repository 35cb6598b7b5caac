"""Find a text file's encoding, and open it."""

import codecs
import io
import re
from typing import IO

from gamine.errors import InputError, note, option
from gamine.io.source import Source

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def open_text(source: Source, encoding: str) -> IO[str]:
    """Open the source as text. Line ends are left as they are, as the csv module needs them."""
    return io.TextIOWrapper(source.open(), encoding=encoding, newline="")


def encoding_of(source: Source, stated: str | None = None) -> str:
    """Return a file's encoding: by its byte order mark, or else as stated, or else by a guess."""
    start = source.start()[:256]
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if stated and not start.startswith(codecs.BOM_UTF8):
        if row := _first_unreadable_row(source, stated):
            raise InputError(f"{source.name}, row {row}: this is not {stated}")
        return stated
    # Without a byte order mark, UTF-16 shows by the zero byte in each ASCII character.
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if not _first_unreadable_row(source, "utf-8"):
        return "utf-8-sig"
    _require_windows_1252(source)
    return "cp1252"


def _first_unreadable_row(source: Source, encoding: str) -> int | None:
    decoder, row = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for piece in source.pieces():
            row += decoder.decode(piece).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return row + error.object[: error.start].count(b"\n")
    return None


def _require_windows_1252(source: Source) -> None:
    """Check that a file which is not UTF-8 can be Windows-1252, and note a sample row.

    A file that mixes the two encodings is refused.
    """
    example, utf8_row = "", 0
    with io.TextIOWrapper(source.open(), encoding="latin-1") as file:
        for row, line in enumerate(file, 1):
            if line.isascii():
                continue
            raw = line.encode("latin-1")
            is_utf8 = "\ufffd" not in raw.decode(errors="replace")
            # Windows-1252 has no characters for these five bytes.
            if not is_utf8 and re.search(rb"[\x81\x8d\x8f\x90\x9d]", raw):
                raise InputError(
                    f"{source.name}, row {row}: unknown encoding; use {option('encoding')}"
                )
            if is_utf8:
                utf8_row = utf8_row or row
            elif not example:
                example = f"row {row} as {raw.decode('cp1252').strip()[:60]!r}"
    if utf8_row:
        raise InputError(
            f"{source.name}, row {utf8_row}: this row is UTF-8, but others are not "
            f"(Windows-1252 reads {example}); save the whole file as UTF-8"
        )
    note(source.name, f"it is not UTF-8, and Windows-1252 reads {example}")
