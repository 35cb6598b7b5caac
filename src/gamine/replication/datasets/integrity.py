"""Check a stored dataset before any kernel reads it, since kernels do not check their indices."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gamine.io.checksums import checksum
from gamine.kernels.ranking import first_repeat
from gamine.replication.stored import damaged, read_stored

# Each array of targets, with the arrays of its offsets and of its values.
LISTS = {"candidates": ("offsets", "scores"), "list_targets": ("list_offsets", "list_weights")}

_intact: set[tuple[Path, int, int, str]] = set()  # A measure may load one dataset for each run.


def check_dataset(folder: Path, record: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    """Compare the files with their checksums. Without those, check that the arrays make sense."""
    if "checksums" not in record:
        _check_structure(folder, record["nodes"], arrays)
    for name, expected in record.get("checksums", {}).items():
        file = folder / name
        state = read_stored(Path.stat, file)
        if (key := (file.absolute(), state.st_size, state.st_mtime_ns, expected)) not in _intact:
            if checksum(file) != expected:
                raise damaged(file, "it has changed since the dataset was made")
            _intact.add(key)


def _check_structure(folder: Path, nodes: int, arrays: Mapping[str, Any]) -> None:
    def require(holds: object, name: str, cause: str) -> None:
        if not holds:
            raise damaged(folder / f"{name}.npy", cause)

    costs = arrays["costs"]
    in_range = costs.shape[1:] == (nodes,) and np.all((costs >= 0) & (costs <= 1))
    require(in_range, "costs", "it lacks a cost from 0 to 1 for some node")
    for name in LISTS.keys() & arrays.keys():
        targets, (offsets_name, values_name) = arrays[name], LISTS[name]
        offsets = arrays[offsets_name]
        rising = offsets.shape == (nodes + 1,) and offsets[0] == 0 and np.diff(offsets).min() >= 0
        require(rising, offsets_name, "it does not say where each node's list starts")
        require(targets.shape == (offsets[-1],), name, "it has the wrong length")
        require(
            np.all((targets >= 0) & (targets < nodes)), name, "it names a node that is not there"
        )
        require(first_repeat(offsets, targets)[0] < 0, name, "a list has the same target twice")
        if (values := arrays.get(values_name)) is not None:
            usable = values.shape == targets.shape and np.all(np.isfinite(values) & (values >= 0))
            require(usable, values_name, "it lacks a number of at least 0 for some target")
