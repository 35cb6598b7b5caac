"""Every command, as a user would run it, on a catalogue whose shape no kernel was tuned on.

Items lie on a circle. Each scores 30 others at distances with a heavy tail, and lists the nearest
ten. Harm comes in stretches of the circle, and the ids are shuffled.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.graphs import FOLDER
from gamine.io.write import write_table

LENGTH, SCORES, DIMENSIONS, STRETCH, VIEWS_PER_WALK = 10, 30, 16, 20, 5
FORMATS = ("csv", "parquet")
SCRIPT = Path(__file__).with_name("plain_exposure.py")


class Job(NamedTuple):
    """One job in the shell and in Python. A file's name ends in `.{0}`, which takes its format."""

    shell: str
    python: str = ""


_GRAPH = ("edges.{0} --costs costs.{0}", "'edges.{0}', 'costs.{0}'")
_SCORED = (
    f"{_GRAPH[0]} --relevance scores.{{0}} --quality 0.95",
    "relevance='scores.{0}', quality=0.95",
)
# `evaluate` and `report` read what `rewire` wrote, so the order matters.
JOBS = {
    "exposure": Job(f"exposure {_GRAPH[0]}", f"exposure({_GRAPH[1]})"),
    "audit": Job(f"audit {_GRAPH[0]} --out audit", f"audit({_GRAPH[1]})"),
    "rewire": Job(
        f"rewire {_SCORED[0]} --out plan", f"rewire({_GRAPH[1]}, {_SCORED[1]}, bound=True)"
    ),
    "evaluate": Job(
        f"evaluate {_SCORED[0]} --rewirings plan/rewirings.csv --no-bound --out checked",
        f"evaluate({_GRAPH[1]}, 'plan/rewirings.csv', {_SCORED[1]})",
    ),
    "report": Job("report plan"),
    "demote": Job(
        f"demote scores.{{0}} --costs costs.{{0}} --length {LENGTH} --out demoted",
        f"demote('scores.{{0}}', 'costs.{{0}}', length={LENGTH})",
    ),
    "fit": Job("fit log.{0} --edges edges.{0} --out fitted", "fit('log.{0}', 'edges.{0}')"),
    "relevance": Job(
        f"relevance edges.{{0}} --embeddings vectors.{{0}} --candidates {SCORES} --out new.parquet",
        f"relevance('edges.{{0}}', embeddings='vectors.{{0}}', candidates={SCORES})",
    ),
    "lists": Job(
        f"lists --embeddings vectors.{{0}} --candidates {SCORES} --out lists",
        f"lists(embeddings='vectors.{{0}}', candidates={SCORES})",
    ),
}


def simulated_catalogue(count: int) -> Path:
    """Write the tables of `count` items in each format, unless they exist. Return their folder."""
    folder = FOLDER / f"circle-{count}"
    if not folder.exists():
        (unfinished := folder.with_suffix(".part")).mkdir(parents=True, exist_ok=True)
        for name, table in _tables(count, np.random.default_rng(0)).items():
            for file in (unfinished / f"{name}.{form}" for form in FORMATS):
                write_table(file, table, file.name)
        unfinished.rename(folder)
    return folder


def _tables(count: int, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    ids = pd.Index([f"simulated-{number}" for number in rng.permutation(count)])
    # The distances rise within each row, and stay below half the circle, so no pair repeats.
    gaps = np.minimum(np.ceil(rng.pareto(0.5, (count, SCORES))), count // (2 * SCORES + 2))
    offsets = gaps.astype(int).cumsum(axis=1) * rng.choice([-1, 1], gaps.shape)
    candidates = (np.arange(count)[:, None] + offsets) % count
    scores = 1 - rng.uniform(0.001, 0.02, gaps.shape).cumsum(axis=1)
    chance_of_harm = rng.beta(0.2, 1, count // STRETCH + 1).repeat(STRETCH)[:count]
    views = [np.arange(count)]
    while len(views) < VIEWS_PER_WALK:
        views.append(candidates[views[-1], rng.binomial(LENGTH - 1, 0.2, count)])
    angles = np.outer(np.arange(count) / count, 2 * np.pi * 3.0 ** np.arange(DIMENSIONS // 2))
    vectors = np.hstack([np.sin(angles), np.cos(angles)]) + rng.normal(0, 0.05, (count, DIMENSIONS))

    def pairs(width: int) -> pd.DataFrame:
        targets = ids[candidates[:, :width].ravel()]
        return pd.DataFrame({"source": ids.repeat(width), "target": targets})

    walks = np.arange(count).repeat(VIEWS_PER_WALK)
    return {
        "edges": pairs(LENGTH),
        "scores": pairs(SCORES).assign(relevance=scores.ravel().round(4)),
        "costs": pd.DataFrame({"node": ids, "cost": 1.0 * (rng.random(count) < chance_of_harm)}),
        "log": pd.DataFrame({"walk": walks, "node": ids[np.column_stack(views).ravel()]}),
        "vectors": pd.DataFrame(vectors.round(4), ids.rename("node")).add_prefix("v").reset_index(),
    }
