"""The workflow's way into the package: python -m gamine.cli.job MODULE:FUNCTION JSON.

The JSON object holds the arguments, which are converted to the types that the function declares.
If it has the key `table`, the function yields data frames, and they are saved to that path.
"""

import dataclasses
import gc
import importlib
import json
import sys
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from gamine.cli.messages import plain_messages


def converted(value: Any, kind: Any) -> Any:
    if value is None:
        return None
    if kind in (Path, Path | None):
        return Path(value)
    if get_origin(kind) is list:
        return [converted(item, get_args(kind)[0]) for item in value]
    if get_origin(kind) is dict:
        return {key: converted(item, get_args(kind)[1]) for key, item in value.items()}
    if dataclasses.is_dataclass(kind) or hasattr(kind, "model_fields"):
        return kind(**value)
    return value


def run(target: str, arguments: dict[str, Any]) -> None:
    module, _, name = target.partition(":")
    function = getattr(importlib.import_module(module), name)
    table, kinds = arguments.pop("table", None), get_type_hints(function)
    result = function(**{key: converted(value, kinds[key]) for key, value in arguments.items()})
    if table:
        from gamine.experiments.saved import save_table

        save_table(result, Path(table))


if __name__ == "__main__":
    # Numba makes a million objects as it loads; collecting them is a third of a small job's time.
    gc.set_threshold(200_000)
    with plain_messages():
        run(sys.argv[1], json.loads(sys.argv[2]))
    gc.freeze()
