"""Simulated logs of views for `gamine fit`, as CSV files with timestamps and shuffled rows."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.graphs import FOLDER
from gamine.io.atomic import write_text
from gamine.io.csv_text import csv_text

LENGTH, VIEWS_PER_NODE, VIEWS_PER_WALK = 10, 100, 5
COMMAND = "fit log.csv --edges edges.csv --out fitted"


def simulated_log(views: int) -> Path:
    """Write a log of this many views and its graph, unless they exist, and return their folder."""
    folder = FOLDER / f"log-{views}"
    if (folder / "log.csv").exists():
        return folder
    rng, nodes, walks = np.random.default_rng(0), views // VIEWS_PER_NODE, views // VIEWS_PER_WALK
    ids = pd.Index([f"simulated-{node}" for node in range(nodes)])
    gaps = rng.integers(1, nodes // LENGTH, (nodes, LENGTH))
    targets = (np.arange(nodes)[:, None] + gaps.cumsum(axis=1)) % nodes
    steps = [rng.integers(nodes, size=walks)]
    while len(steps) < VIEWS_PER_WALK:
        steps.append(targets[steps[-1], rng.binomial(LENGTH - 1, 0.2, walks)])
    seconds = rng.integers(10**7, size=walks) + 30 * np.arange(VIEWS_PER_WALK)[:, None]
    log = {
        "walk": np.tile(np.arange(walks), VIEWS_PER_WALK),
        "node": ids[np.concatenate(steps)],
        "time": seconds.ravel().astype("datetime64[s]").astype(str),
    }
    edges = pd.DataFrame({"source": ids.repeat(LENGTH), "target": ids[targets.ravel()]})
    write_text(folder / "edges.csv", csv_text(edges))
    write_text(folder / "log.csv", csv_text(pd.DataFrame(log).sample(frac=1, random_state=0)))
    return folder
