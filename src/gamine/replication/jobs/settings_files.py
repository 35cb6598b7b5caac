"""The parameters behind a result, in a small file that is copied with it."""

import json
import os
import time
from pathlib import Path
from typing import Any

from gamine.io.records import Record, read_record, write_record

FOLDER = ".settings"  # in each of a preset's folders, such as results/demo


def settings_file(result: Path) -> Path:
    top, preset, *rest = result.parts
    return Path(top, preset, FOLDER, *rest[:-1], f"{rest[-1]}.json")


def keep_settings(result: Path, params: Record) -> None:
    """The file also notes which keys have ever changed, and its own date, which a copy may lose."""
    file, settings, now = settings_file(result), flat(params), int(time.time())
    before: Record = read_record(file) if file.exists() else {"settings": settings, "changed": []}
    changed = sorted({*before["changed"], *differing(before["settings"], settings)} - {"code"})
    record = {"result": result.as_posix(), "settings": settings, "changed": changed, "date": now}
    write_record(file, record)
    os.utime(file, (now, now))


def flat(value: Any, key: str = "") -> Record:
    """Nested keys are joined by dots, and the values are as JSON gives them back."""
    if not isinstance(value, dict):
        return {key: json.loads(json.dumps(value, default=str))}
    parts = (flat(item, f"{key}.{name}".removeprefix(".")) for name, item in value.items())
    return {name: item for part in parts for name, item in part.items()}


def differing(old: Record, new: Record) -> list[str]:
    return [key for key in old | new if old.get(key) != new.get(key)]
