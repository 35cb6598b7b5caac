"""Store the parameters behind a result in a small file, which is copied along with the result.

`jobs.copies` reads these files to find stale results where Snakemake's own records are missing.
"""

import json
import os
import time
from pathlib import Path
from typing import Any

from gamine.io.records import Record, read_record, write_record

FOLDER = ".settings"  # in each of a preset's folders, such as results/demo


def settings_file(result: Path) -> Path:
    """Return the path of the file that holds a result's parameters."""
    top, preset, *rest = result.parts
    return Path(top, preset, FOLDER, *rest[:-1], f"{rest[-1]}.json")


def keep_settings(result: Path, params: Record) -> None:
    """Write a result's parameters to its settings file.

    The file also lists the keys that have ever changed. It holds its own modification time too,
    which shows later whether a copy has lost the files' dates.
    """
    file, settings, now = settings_file(result), flat(params), int(time.time())
    before: Record = read_record(file) if file.exists() else {"settings": settings, "changed": []}
    changed = sorted({*before["changed"], *differing(before["settings"], settings)} - {"code"})
    record = {"result": result.as_posix(), "settings": settings, "changed": changed, "date": now}
    write_record(file, record)
    os.utime(file, (now, now))


def flat(value: Any, key: str = "") -> Record:
    """Flatten nested dictionaries by joining keys with dots. Values pass through JSON."""
    if not isinstance(value, dict):
        return {key: json.loads(json.dumps(value, default=str))}
    records = (flat(item, f"{key}.{name}".removeprefix(".")) for name, item in value.items())
    return {name: item for record in records for name, item in record.items()}


def differing(old: Record, new: Record) -> list[str]:
    """List the keys whose values differ between the two records."""
    return [key for key in old | new if old.get(key) != new.get(key)]
