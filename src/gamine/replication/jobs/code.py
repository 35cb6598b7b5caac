"""The source behind each stage of the pipeline, so that an edit reruns the stages that it affects.

The lists are coarse on purpose. A test checks that each covers what its stage imports.
"""

import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[2]

_ENGINE = ("kernels", "model", "algorithms", "options.py", "task.py", "threads.py")
_DATASETS = (
    *("replication/datasets", "replication/paper.py", "scoring", "io"),
    *("model/graph.py", "model/relevance.py", "kernels/components.py", "kernels/ranking.py"),
    "threads.py",
)
_CELLS = (
    *_ENGINE,
    *("replication/datasets/store.py", "replication/paper.py"),
    *(f"replication/experiments/{name}.py" for name in ("cell", "methods", "own_method", "run")),
)
_MEASURES = (*_CELLS, "replication/experiments", "replication/datasets")
_CLAIMS = (*_MEASURES, "replication/claims")
_TABLE_TEXT = ("replication/figures/selection.py", "replication/figures/typeset.py")

# A function belongs to the first stage here that names its module, or a package around it.
STAGES = {
    "datasets.download": ("replication/datasets/download.py",),
    "datasets.prepared": (*_DATASETS, *_ENGINE, "inputs"),
    "datasets": _DATASETS,
    "experiments.run": _CELLS,
    "experiments.transfer": (*_MEASURES, "inputs", "io"),
    "experiments": _MEASURES,
    "claims": _CLAIMS,
    "figures": (*_CLAIMS, "replication/figures"),
    "pages": (*_CLAIMS, "replication/pages", *_TABLE_TEXT),
}


def stage_of(module: str) -> str:
    return next(name for name in STAGES if f"{module}.".startswith(f"gamine.replication.{name}."))


def source_files(stage: str) -> Iterator[Path]:
    for place in (PACKAGE / name for name in STAGES[stage]):
        files = sorted(place.rglob("*")) if place.is_dir() else [place]
        yield from (file for file in files if file.suffix in (".py", ".csv", ".html", ".md"))


@cache
def code_digest(stage: str) -> str:
    """It covers only the files' contents, so it survives a move, a copy or a checkout."""
    return hashlib.sha256(b"\0".join(map(Path.read_bytes, source_files(stage)))).hexdigest()
