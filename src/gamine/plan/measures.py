"""The result tables behind the outputs: which function makes each, and from what."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.experiments import categories, curves, graphs, illustrations, synthetic, timing
from gamine.experiments.cell import Cell, cells
from gamine.experiments.rewirings import in_degree_sums, rewired_nodes
from gamine.experiments.scores import scored_curves
from gamine.paper import ALPHAS, COST_FUNCTIONS, DEGREES, QUALITIES, SHAPES
from gamine.plan.settings import ALS_VARIANTS, NEWS_ROLES, ROLES, VIDEO_ROLES, Role, Settings

BOTH_METHODS = ["gamine", "mms-1.0"]

Rows = Callable[..., Iterable[pd.DataFrame]]


@dataclass(frozen=True)
class Measure:
    rows: Rows  # takes no further arguments
    files: Sequence[Path] = ()  # that it reads
    cells: Sequence[Cell] = ()  # likewise
    timed: bool = False  # nothing may run beside it


def measures(settings: Settings) -> dict[str, Measure]:
    """Those that the preset has the data for."""
    found = _without_datasets(settings)
    for small in settings.playing("small_video"):
        costs = settings.cost_functions(small)
        cost = "B2" if "B2" in costs else costs[0]
        runs = cells([small], shape=SHAPES, quality=QUALITIES, cost=[cost])
        found["quality_thresholds"] = _of_runs(settings, curves.exposure_curves, runs)
    if settings.complete:
        possible = (_of_cells(settings) | _of_datasets(settings)).items()
        found |= {name: measure for name, measure in possible if measure.files or measure.cells}
    return found


def _without_datasets(settings: Settings) -> dict[str, Measure]:
    def of_sizes(rows: Rows, sizes: list[int]) -> Measure:
        files = [settings.paths.synthetic(model, size) for size in sizes for model in ("SU", "SH")]
        return Measure(partial(rows, files), files)

    sizes = sorted(set(settings.synthetic_sizes))
    return {
        "objectives": Measure(illustrations.objectives),
        "gadget": Measure(illustrations.gadget),
        "gadget_walks": Measure(illustrations.gadget_walks),
        "beta_draws": Measure(partial(synthetic.beta_draws, settings.seed)),
        "synthetic_exposures": of_sizes(synthetic.exposures, sizes),
        "heuristic": of_sizes(synthetic.heuristic, [n for n in sizes if n <= 1000] or sizes[:1]),
    }


def _of_runs(settings: Settings, rows: Rows, runs: list[Cell]) -> Measure:
    return Measure(partial(rows, [settings.paths.cell(cell.name) for cell in runs]), cells=runs)


def _dataset_files(settings: Settings, names: Iterable[str]) -> list[Path]:
    return [file for name in sorted(names) for file in settings.paths.dataset_files(name)]


def _of_cells(settings: Settings) -> dict[str, Measure]:
    def exposure(runs: list[Cell]) -> Measure:
        return _of_runs(settings, curves.exposure_curves, runs)

    def with_datasets(rows: Rows, runs: list[Cell]) -> Measure:
        paths = settings.paths
        call = partial(rows, [paths.cell(cell.name) for cell in runs], paths.datasets)
        return Measure(call, _dataset_files(settings, {cell.dataset for cell in runs}), runs)

    videos, news = settings.playing(*VIDEO_ROLES), settings.playing(*NEWS_ROLES)
    small, topic = settings.playing("small_video"), settings.playing("first_topic")
    suffixes = ["", *(f"_{variant}" for variant in ALS_VARIANTS)]
    variants = [name + suffix for name in settings.als_sensitivity for suffix in suffixes]
    beyond = [
        cell
        for names, cost in ((small, "B1"), (settings.playing("all_news"), "R1"))
        for cell in cells(names, algorithm=["bound"], cost=[cost])
        + cells(names, algorithm=["gamine", "refined"], cost=[cost], quality=[0.0, 0.95, 0.99])
    ]
    return {
        "baselines": exposure(
            cells(small, algorithm=["gamine", "bl1", "bl2", "bl3", "bl4"], d=[10, 5])
        ),
        "out_degree": exposure(cells(small, alpha=[0.05, 0.1], d=DEGREES)),
        "absorption": exposure(
            cells(small, cost=["R1", "B1"], alpha=ALPHAS, shape=SHAPES, quality=[0.5])
        ),
        "cost_functions": exposure(cells(small, quality=[0.99, 0.0], cost=COST_FUNCTIONS)),
        "news": exposure(cells(news, cost=["R2", "B1"], quality=QUALITIES)),
        "halving": exposure(cells(videos, cost=["B1", "B2"], quality=[0.95])),
        "beyond_greedy": _of_runs(settings, curves.final_exposures, beyond),
        "mms_video": with_datasets(
            scored_curves, cells(videos, algorithm=BOTH_METHODS, quality=[0.99, 0.95, 0.9, 0.5])
        ),
        "mms_news": with_datasets(
            scored_curves, cells(topic, algorithm=BOTH_METHODS, quality=[0.99, 0.5])
        ),
        "rewired_nodes": with_datasets(
            rewired_nodes, cells(small, cost=["R1"], quality=[0.0, 0.99])
        ),
        "cost_classes": with_datasets(rewired_nodes, cells(videos, quality=QUALITIES)),
        "in_degree_sums": with_datasets(in_degree_sums, cells(news) + cells(videos, quality=[0.5])),
        "als_sensitivity": exposure(cells(settings.usable(variants), quality=[0.95])),
    }


def _of_datasets(settings: Settings) -> dict[str, Measure]:
    def of_roles(
        rows: Rows, roles: Sequence[Role] = ROLES, *arguments: Any, timed: bool = False
    ) -> Measure:
        names = settings.playing(*roles)
        call = partial(rows, [settings.paths.datasets / name for name in names], *arguments)
        return Measure(call, _dataset_files(settings, names), timed=timed)

    clock = (settings.discount, settings.timing_repeats)
    return {
        "graphs": of_roles(graphs.overview),
        "node_exposures": of_roles(graphs.exposure_distributions),
        "in_degrees": of_roles(graphs.in_degrees),
        "relevance": of_roles(graphs.relevance_scores),
        "cost_noise": of_roles(graphs.cost_noise, ["small_video"], settings.seed),
        "category_edges": of_roles(categories.edges_between, ["all_news", "large_video"]),
        "video_categories": of_roles(categories.video_counts, VIDEO_ROLES),
        "news_categories": of_roles(categories.news_counts, NEWS_ROLES),
        "timing": of_roles(timing.by_size, ROLES, *clock, timed=True),
        "timing_by_quality": of_roles(timing.by_quality, ["small_video"], *clock, timed=True),
    }
