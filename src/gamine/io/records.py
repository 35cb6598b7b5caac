"""JSON records. Each holds a format version, which also applies to the files beside it."""

import json
from pathlib import Path
from typing import Any

from gamine.errors import InputError
from gamine.io.atomic import write_text

FORMAT_VERSION = 1

Record = dict[str, Any]


def record_text(record: Record) -> str:
    """Return the record as JSON text, with the format version as its first key."""
    versioned = {"format_version": FORMAT_VERSION} | record
    return json.dumps(versioned, indent=1, allow_nan=False, default=_plain_number) + "\n"


def write_record(path: Path, record: Record) -> None:
    write_text(path, record_text(record))


def read_record(path: Path) -> Record:
    return parse_record(path.read_bytes(), path)


def parse_record(text: str | bytes, path: Path) -> Record:
    """Parse a record and check its format version. `path` is only for error messages."""
    try:
        record = json.loads(text)
    except ValueError as error:
        raise InputError(f"{path}: not valid JSON ({error})") from None
    version = record.get("format_version") if isinstance(record, dict) else None
    require_version(version, path)
    return record


def require_version(version: object, path: Path) -> None:
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path}: format version {version}, but this release reads version {FORMAT_VERSION}"
        )


def _plain_number(number: Any) -> object:
    """Convert a NumPy number, which JSON cannot write. An option given in Python may be one."""
    return number.item()
