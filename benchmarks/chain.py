"""Time the commands `lists`, `rewire`, `evaluate` and `report` in turn, on simulated items."""

import json
import time
from pathlib import Path
from typing import Any

import click
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

import gamine
from benchmarks.commands import Usage, timed
from benchmarks.graphs import FOLDER
from gamine.inputs.contents import precision_for
from gamine.io.atomic import replacing
from gamine.replication.datasets.store import Dataset
from gamine.scoring.candidates import top_candidates
from gamine.scoring.ranking import to_unit_length
from gamine.threads import second_core

NEWS = Path("data/public/corpora/articles/embeddings.npy")
NEWS_DATASET = Path("data/public/datasets/news-all")
BLOCK, HARMFUL, BUDGET, SAMPLE = 50_000, 0.2, 10_000, 2048
LISTS = "lists --embeddings embeddings.parquet --length 10 --search approximate --out lists"


def has_real_embeddings() -> bool:
    """Return whether the real news embeddings exist. If not, print the command that makes them."""
    if not (exist := NEWS.exists() and NEWS_DATASET.exists()):
        command = "snakemake datasets --configfile workflow/presets/public.yaml"
        click.echo(f"No real embeddings; `{command}` makes them.", err=True)
    return exist


def plan_on_real_news(search: Any) -> tuple[dict[str, float] | None, tuple[float, float]]:
    """Return this kind of search's recall, and its lists' exposure before and after a plan."""
    lists = gamine.lists(embeddings=np.load(NEWS), search=search)
    costs = pd.Series(Dataset.load(NEWS_DATASET).costs["B1"])
    result = gamine.rewire(lists.edges, costs, relevance=lists.relevance, quality=0.95)
    return lists.recall, (result.initial_exposure, result.final_exposure)


def simulated_items(count: int) -> Path:
    """Write embeddings and costs for simulated items, unless they exist, and return their folder.

    Each vector is a real article's, plus half of another article's centred vector, plus half a draw
    of noise. The noise has the articles' covariance. An item is harmful if its first article is one
    of a random fifth, so that harm comes in clusters.
    """
    folder = FOLDER / f"items-{count}"
    if (folder / "costs.parquet").exists():
        return folder
    real, rng = np.load(NEWS), np.random.default_rng(0)
    centred = real - real.mean(axis=0)
    _, sizes, axes = np.linalg.svd(centred, full_matrices=False)
    noise = sizes[:, None] * axes / np.sqrt(len(real), dtype=np.float32)
    firsts, ids = rng.integers(len(real), size=count), [f"simulated-{n}" for n in range(count)]
    schema = pa.schema({"node": pa.string(), "embedding": pa.list_(pa.float32(), real.shape[1])})
    with replacing(folder / "embeddings.parquet") as path, pq.ParquetWriter(path, schema) as file:
        for first in range(0, count, BLOCK):
            base = real[firsts[first : first + BLOCK]]
            other = centred[rng.integers(len(real), size=len(base))]
            vectors = base + other / 2 + rng.standard_normal(base.shape, np.float32) @ noise / 2
            lists = pa.FixedSizeListArray.from_arrays(vectors.ravel(), real.shape[1])
            file.write_table(pa.table([ids[first : first + BLOCK], lists], schema=schema))
    costs = (rng.random(len(real)) < HARMFUL)[firsts].astype(float)
    with replacing(folder / "costs.parquet") as path:
        pd.DataFrame({"node": ids, "cost": costs}).to_parquet(path)
    return folder


def run_chain(folder: Path) -> list[Usage]:
    """Run the four commands in this folder, and return the time and memory of each."""
    graph = (
        "lists/edges.csv --costs costs.parquet --relevance lists/relevance.parquet --quality 0.95"
    )
    commands = (
        LISTS,
        f"rewire {graph} --algorithm batch --budget {BUDGET} --out plan",
        f"evaluate {graph} --rewirings plan/rewirings.csv --every 1000 --no-bound --out checked",
        "report plan",
    )
    return [timed(command, folder) for command in commands]


def recall(folder: Path) -> Any:
    """Return the recall that `gamine lists` recorded in this folder."""
    return json.loads((folder / "lists/lists.json").read_bytes())["recall"]


def exact_seconds(folder: Path) -> float:
    """Estimate the seconds for an exact search of all lists, from the time for `SAMPLE` lists."""
    cells = pq.read_table(folder / "embeddings.parquet")["embedding"].combine_chunks()
    vectors = cells.flatten().to_numpy().reshape(len(cells), -1)
    vectors = to_unit_length(vectors.astype(precision_for(vectors.size)))
    top_candidates(vectors[:2], vectors[:9])  # This loads the kernel before the clock starts.
    with second_core():
        began = time.perf_counter()
        top_candidates(vectors[:SAMPLE], vectors)
        return (time.perf_counter() - began) * len(vectors) / SAMPLE
