"""Turn a file's bytes into text."""

import codecs
import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, dropwhile, islice
from typing import IO

import chardet

from gamine.errors import InputError, note, option
from gamine.io.source import Source

WITH_A_MARK = ("utf-8-sig", "utf-16", "utf-32")  # A byte order mark outweighs a stated encoding.
ENCODINGS = (*WITH_A_MARK, "ascii", "utf-8", "utf-16-le", "utf-16-be", "cp1252")


def encoding_of(source: Source, stated: str | None = None) -> str:
    """Return a file's encoding: as stated, or else the one of `ENCODINGS` that chardet finds."""
    # The first accent may come late. The line ends tell chardet that a last one is not cut off.
    telling = dropwhile(bytes.isascii, chain(source.pieces(), [b"\n\n"]))
    sample = b"".join(islice(telling, 2)) or source.start()
    found = chardet.detect(
        sample, max_bytes=len(sample) + 1, include_encodings=ENCODINGS, compat_names=False
    )["encoding"]
    if found == "cp1252" and not stated:
        note(source.name, "it is not UTF-8, and is read as Windows-1252")
    return found if found in WITH_A_MARK else stated or found or "utf-8"


@contextmanager
def open_text(source: Source, encoding: str) -> Iterator[IO[str]]:
    """Open the source as text, with its line ends as they are. An error names its row."""
    try:
        with io.TextIOWrapper(source.open(), encoding=encoding, newline="") as file:
            yield file
    except UnicodeDecodeError:
        raise InputError(
            f"{source.name}, row {_first_unreadable_row(source, encoding)}: this is not "
            f"{encoding}; save the whole file as UTF-8, or name its encoding with "
            f"{option('encoding')}"
        ) from None


def _first_unreadable_row(source: Source, encoding: str) -> int:
    decoder, row = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for piece in source.pieces():
            row += decoder.decode(piece).count("\n")
    except UnicodeDecodeError as error:
        row += error.object[: error.start].count(b"\n")
    return row
