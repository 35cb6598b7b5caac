"""The graphs of the benchmarks, as datasets on disk."""

import os
from collections.abc import Callable
from pathlib import Path

import click
import numpy as np
import pandas as pd

from gamine.arrays import Floats, Nodes
from gamine.model.relevance import Relevance
from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.specs import Prepared
from gamine.replication.datasets.store import RECORD, Dataset

FOLDER = Path("data/bench")
WIDTH, COMMUNITY, HARMFUL = 100, 500, 0.3


def real() -> dict[str, Path]:
    """Build a dataset from each real graph in GAMINE_REAL_DATA, and return their folders."""
    folders = {}
    root = Path(os.environ.get("GAMINE_REAL_DATA", "../shared/data"))
    for edges in sorted(root.glob("graphs/*/edges.csv")):
        costs = {"B1": edges.with_name("costs.csv"), "R1": edges.with_name("costs_r1.csv")}
        costs = {name: file for name, file in costs.items() if file.exists()}
        relevance = edges.with_name("relevance.parquet")
        folders[edges.parent.name] = folder = FOLDER / edges.parent.name
        build_prepared(
            Prepared(kind="prepared", edges=edges, costs=costs, relevance=relevance), folder
        )
    if not folders:
        click.echo("No real instances; GAMINE_REAL_DATA names their folder.", err=True)
    return folders


def at_paper_scale(*names: str) -> dict[str, Path]:
    """Return the folders of these datasets of the preset `paper-scale`, by their labels."""
    return {f"{name} (simulated)": Path("data/paper-scale/datasets", name) for name in names}


def ranked(kind: str, count: int) -> Path:
    """Return the folder of a dataset with `count` nodes and random candidates of this kind."""

    def generate(rng: np.random.Generator) -> Dataset:
        candidates = _candidates(count, kind, rng)
        scores = np.tile(np.linspace(1, 0.5, WIDTH, dtype=np.float32), (count, 1))
        return Dataset(
            {},
            {"B1": _costs(count, rng)},
            Relevance.from_ranked(candidates, scores),
        )

    return _saved(f"{kind}-{count}", generate)


def star(count: int) -> Path:
    """Return the folder of a star graph: node 0 lists all others, and each of them lists node 0."""

    def generate(rng: np.random.Generator) -> Dataset:
        offsets = np.append(0, np.arange(count - 1, 2 * count - 1))
        targets = np.append(np.arange(1, count), np.zeros(count - 1)).astype(np.int32)
        lists = Relevance(offsets, targets, np.ones(len(targets), np.float32))
        return Dataset({}, {"B1": _costs(count, rng)}, lists)

    return _saved(f"star-{count}", generate)


def _saved(name: str, generate: Callable[[np.random.Generator], Dataset]) -> Path:
    """Return the dataset's folder, generating the dataset first if it is not there."""
    if not (FOLDER / name / RECORD).exists():
        generate(np.random.default_rng(0)).save(FOLDER / name, pd.DataFrame())
    return FOLDER / name


def _costs(count: int, rng: np.random.Generator) -> Floats:
    return (rng.random(count) < HARMFUL).astype(np.float64)


def _candidates(count: int, kind: str, rng: np.random.Generator) -> Nodes:
    """Draw `WIDTH` distinct candidates for each node, for one of two kinds of graph.

    In `popular`, a few nodes draw most edges, as in video. In `communities`, nine edges in ten stay
    in a group of 500 and every node has in-edges, as in news. Node numbers are shuffled, so that
    neighbours are not close in memory.
    """
    candidates, names = np.empty((count, WIDTH), np.int32), rng.permutation(count)
    for node in range(count):
        if kind == "popular":
            drawn = (count ** rng.random(4 * WIDTH)).astype(int)  # Zipf's law
        else:
            near = node - node % COMMUNITY + rng.integers(COMMUNITY, size=2 * WIDTH)
            drawn = np.where(rng.random(2 * WIDTH) < 0.9, near, rng.integers(count, size=2 * WIDTH))
        distinct = list(dict.fromkeys(drawn[drawn != node].tolist()))
        candidates[names[node]] = names[distinct[:WIDTH]]
    return candidates
