"""Open a text file whatever its compression and encoding."""

import codecs
import gzip
import io
import re
import warnings
from pathlib import Path
from typing import IO, cast

from gamine.errors import InputError, InputWarning

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
GZIP_MAGIC = b"\x1f\x8b"
_PIECE = 1 << 22


def open_text(path: Path) -> IO[str]:
    """Line ends are left as they are, as the csv module wants them."""
    encoding = _encoding(path)
    return io.TextIOWrapper(_open_bytes(path), encoding=encoding, newline="")


def count_lines(path: Path) -> int:
    with _open_bytes(path) as file:
        return sum(piece.count(b"\n") for piece in iter(lambda: file.read(_PIECE), b""))


def _open_bytes(path: Path) -> IO[bytes]:
    with path.open("rb") as file:
        compressed = file.read(2) == GZIP_MAGIC
    return cast(IO[bytes], gzip.open(path)) if compressed else path.open("rb")


def _encoding(path: Path) -> str:
    with _open_bytes(path) as file:
        start = file.read(256)
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if _is_utf8(path):
        return "utf-8-sig"
    _require_windows_1252(path)
    return "cp1252"


def _is_utf8(path: Path) -> bool:
    with io.TextIOWrapper(_open_bytes(path), encoding="utf-8") as file:
        try:
            while file.read(_PIECE):
                pass
        except UnicodeDecodeError:
            return False
    return True


def _require_windows_1252(path: Path) -> None:
    """Refuse a file that mixes encodings; otherwise show how the guess reads."""
    example, utf8_row = "", 0
    with io.TextIOWrapper(_open_bytes(path), encoding="latin-1") as file:
        for row, line in enumerate(file, 1):
            if line.isascii():
                continue
            raw = line.encode("latin-1")
            if re.search(rb"[\x81\x8d\x8f\x90\x9d]", raw) and "\ufffd" in raw.decode(
                errors="replace"
            ):
                raise InputError(f"{path}, row {row}: the encoding is unknown; save it as UTF-8")
            if "\ufffd" not in raw.decode(errors="replace"):
                utf8_row = utf8_row or row
            elif not example:
                example = f"row {row} as {raw.decode('cp1252').strip()[:60]!r}"
    if utf8_row:
        raise InputError(
            f"{path}, row {utf8_row}: this row is UTF-8, but others are not (Windows-1252 reads "
            f"{example}); save the whole file as UTF-8"
        )
    warnings.warn(f"{path} is not UTF-8; Windows-1252 reads {example}", InputWarning, stacklevel=2)
