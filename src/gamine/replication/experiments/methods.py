"""The algorithms that a cell's path can name."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import cast

from gamine.algorithms.bounds.best import only_bound
from gamine.algorithms.refine import refined_gamine
from gamine.algorithms.rewire import SEARCHES
from gamine.io.checksums import checksum
from gamine.options import Algorithm, Discount, SearchOptions
from gamine.replication.datasets.specs import Spec
from gamine.replication.experiments.cell import SEEDED
from gamine.replication.experiments.own_method import run_from_file
from gamine.replication.experiments.run import Method


class MethodFile(Spec):
    """A researcher's function from a `gamine.Task` to rewirings."""

    file: Path
    function: str


BEYOND_THE_PAPER = {"refined": refined_gamine, "bound": only_bound}


def method_pattern(number: str, own: Iterable[str] = ()) -> str:
    """MMS carries its μ, which `number` matches."""
    plain = ["gamine", "batch", "refined", "bound", "naive", "exact", *map(re.escape, own)]
    return "|".join([*plain, "bl[1-4]", r"bl1-seed[1-9]\d*", f"mms(?:-unpruned)?-{number}"])


def own_method(spec: MethodFile, options: SearchOptions, discount: Discount) -> Method:
    solve = partial(run_from_file, spec.file, spec.function, checksum(spec.file))
    return Method(solve, options, discount)


def random_baseline(draw: int) -> str:
    return f"bl1-seed{draw}" if draw else "bl1"


def method_named(name: str, options: SearchOptions, discount: Discount) -> Method:
    if name in BEYOND_THE_PAPER:
        return Method(BEYOND_THE_PAPER[name], options, discount)
    if seeded := re.fullmatch(SEEDED, name):
        name, options = (
            seeded["name"],
            replace(options, seed=options.seed + int(seeded["seed"] or 0)),
        )
    if name.startswith("mms"):
        search = "mms-unpruned" if "unpruned" in name else "mms"
        options = replace(options, harm_threshold=float(name.removeprefix(f"{search}-")))
        name = search
    algorithm = cast(Algorithm, name)
    return Method(SEARCHES[algorithm].solve, replace(options, algorithm=algorithm), discount)
