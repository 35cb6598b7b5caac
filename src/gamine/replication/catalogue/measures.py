"""The result tables behind the outputs: which function makes each, and from what."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from gamine.replication.experiments import (
    categories,
    curves,
    graphs,
    illustrations,
    synthetic,
    timing,
)
from gamine.replication.experiments.cell import Cell, cells
from gamine.replication.experiments.methods import random_baseline
from gamine.replication.experiments.rewirings import in_degree_sums, rewired_nodes
from gamine.replication.experiments.scores import scored_curves
from gamine.replication.paper import ALPHAS, COST_FUNCTIONS, DEGREES, QUALITIES, SHAPES
from gamine.replication.presets.settings import NEWS_ROLES, ROLES, VIDEO_ROLES, Role, Settings

BOTH_METHODS = ["gamine", "mms-1.0"]
SMALL: list[Role] = ["small_video"]

Rows = Callable[..., Iterable[pd.DataFrame]]
CellsOf = Callable[[str], list[Cell]]  # gives the cells of a dataset, from its name
Seeds = dict[str, list[int]]  # of BL1 and cost noise, by dataset


@dataclass(frozen=True)
class Measure:
    function: Rows
    arguments: dict[str, Any] = field(default_factory=dict)  # plain values, by their names
    files: Sequence[Path] = ()  # the datasets or measures that it reads
    cells: Sequence[Cell] = ()  # the cells that it reads
    timed: bool = False  # whether it measures time, so that no other job may run beside it


class Experiment(NamedTuple):
    """A measure that can be taken on any datasets."""

    roles: Sequence[Role]  # the datasets on which the paper runs it
    on: Callable[[list[str]], Measure]
    further: Sequence[str] = ()  # datasets without such a role on which the preset runs it too


def without_datasets(settings: Settings) -> dict[str, Measure]:
    def of_sizes(rows: Rows, sizes: list[int]) -> Measure:
        files = [settings.paths.synthetic(model, size) for size in sizes for model in ("SU", "SH")]
        return Measure(rows, {"files": files}, files)

    sizes = sorted(set(settings.synthetic_sizes))
    family = {"sizes": settings.timing_sizes, "seed": settings.seed} | _for_timing(settings)
    by_size = {"timing_by_size": Measure(timing.times_by_size, family, timed=True)}
    return (by_size if settings.timing_sizes else {}) | {
        "objectives": Measure(illustrations.objectives),
        "gadget": Measure(illustrations.gadget),
        "gadget_walks": Measure(illustrations.gadget_walks),
        "beta_draws": Measure(synthetic.beta_draws, {"seed": settings.seed}),
        "synthetic_exposures": of_sizes(synthetic.exposures, sizes),
        "heuristic": of_sizes(synthetic.heuristic, [n for n in sizes if n <= 1000] or sizes[:1]),
    }


def experiments(settings: Settings, seeds: Seeds | None = None) -> dict[str, Experiment]:
    """With `seeds`, they are for judging claims, in which a preset's own methods have no part."""
    own_methods = [] if seeds else list(settings.methods)
    seeds = seeds or {name: [0] for name in settings.datasets}
    return _on_cells(settings, seeds, own_methods) | _on_datasets(settings, seeds)


def of_runs(settings: Settings, rows: Rows, runs: list[Cell]) -> Measure:
    return Measure(rows, {"runs": [settings.paths.cell(cell.name) for cell in runs]}, cells=runs)


def timed(settings: Settings, methods: Sequence[tuple[str, float]], names: list[str]) -> Measure:
    arguments = {"methods": methods} | _for_timing(settings)
    return replace(of_datasets(settings, timing.repeated_times, names, **arguments), timed=True)


def _for_timing(settings: Settings) -> dict[str, Any]:
    shared = settings.model_dump(include={"recheck", "discount", "relative_to"})
    return {"settings": shared, "repeats": settings.timing_repeats}


def _on_cells(settings: Settings, seeds: Seeds, own_methods: list[str]) -> dict[str, Experiment]:
    paths = settings.paths

    def runs(**axes: Sequence[Any]) -> CellsOf:
        return lambda name: possible(name, **axes)

    def possible(name: str, **axes: Sequence[Any]) -> list[Cell]:
        """The cells, apart from those with a d or a cost function that the dataset lacks."""
        costs = settings.cost_functions(name)
        return [
            c for c in cells([name], **axes) if c.cost in costs and settings.degrees(name, [c.d])
        ]

    def exposure(
        roles: Sequence[Role], cells_of: CellsOf, rows: Rows = curves.exposure_curves
    ) -> Experiment:
        def on(names: list[str]) -> Measure:
            return of_runs(settings, rows, [cell for name in names for cell in cells_of(name)])

        return Experiment(roles, on)

    def with_datasets(rows: Rows, roles: Sequence[Role], cells_of: CellsOf) -> Experiment:
        def on(names: list[str]) -> Measure:
            wanted = [cell for name in names for cell in cells_of(name)]
            arguments = {"runs": [paths.cell(c.name) for c in wanted], "datasets": paths.datasets}
            return Measure(rows, arguments, dataset_files(settings, names), wanted)

        return Experiment(roles, on)

    def thresholds(name: str) -> list[Cell]:
        costs = settings.cost_functions(name)
        return cells(
            [name], shape=SHAPES, quality=QUALITIES, cost=["B2" if "B2" in costs else costs[0]]
        )

    def baselines(name: str) -> list[Cell]:
        random, costs = map(random_baseline, seeds[name]), settings.cost_functions(name)
        return possible(
            name,
            algorithm=["gamine", *random, "bl2", "bl3", "bl4", *own_methods],
            d=settings.grid.d[:2] if settings.kind_of(name) == "prepared" else [10, 5],
            cost=["B1" if "B1" in costs else costs[0]],
        )

    def hubs(name: str) -> list[Cell]:
        return cells([name], quality=[0.0 if settings.kind_of(name) == "news" else 0.5])

    def beyond(name: str) -> list[Cell]:
        cost = ["B1" if settings.kind_of(name) == "video" else "R1"]
        methods = ["gamine", "refined", "bound"]
        return cells([name], algorithm=methods, cost=cost, quality=[0, 0.95, 0.99])

    return {
        "quality_thresholds": exposure(SMALL, thresholds),
        "baselines": exposure(SMALL, baselines),
        "out_degree": exposure(SMALL, runs(alpha=[0.05, 0.1], d=DEGREES)),
        "absorption": exposure(
            SMALL, runs(cost=["R1", "B1"], alpha=ALPHAS, shape=SHAPES, quality=[0.5])
        ),
        "cost_functions": exposure(SMALL, runs(quality=[0.99, 0.0], cost=COST_FUNCTIONS)),
        "news": exposure(NEWS_ROLES, runs(cost=["R2", "B1"], quality=QUALITIES)),
        "halving": exposure(VIDEO_ROLES, runs(cost=["B1", "B2"], quality=[0.95])),
        "als_sensitivity": exposure([], runs(quality=[0.95])),
        "beyond_greedy": exposure(["small_video", "all_news"], beyond, curves.final_exposures),
        "mms_video": with_datasets(
            scored_curves, VIDEO_ROLES, runs(algorithm=BOTH_METHODS, quality=[0.99, 0.95, 0.9, 0.5])
        ),
        "mms_news": with_datasets(
            scored_curves, ["first_topic"], runs(algorithm=BOTH_METHODS, quality=[0.99, 0.5])
        ),
        "rewired_nodes": with_datasets(rewired_nodes, SMALL, runs(cost=["R1"], quality=[0, 0.99])),
        "cost_classes": with_datasets(rewired_nodes, VIDEO_ROLES, runs(quality=QUALITIES)),
        "in_degree_sums": with_datasets(in_degree_sums, NEWS_ROLES + VIDEO_ROLES, hubs),
    }


def _on_datasets(settings: Settings, seeds: Seeds) -> dict[str, Experiment]:
    def plain(rows: Rows, roles: Sequence[Role] = ROLES) -> Experiment:
        return Experiment(roles, partial(of_datasets, settings, rows))

    def noise(names: list[str]) -> Measure:
        draws = {name: seeds[name] for name in names}
        return of_datasets(settings, graphs.cost_noise, names, seed=settings.seed, draws=draws)

    return {
        "graphs": plain(graphs.overview),
        "safety": plain(graphs.safety),
        "node_exposures": plain(graphs.exposure_distributions),
        "in_degrees": plain(graphs.in_degrees),
        "relevance": plain(graphs.relevance_scores),
        "cost_noise": Experiment(SMALL, noise),
        "category_edges": plain(categories.edges_between, ["all_news", "large_video"]),
        "video_categories": plain(categories.video_counts, VIDEO_ROLES),
        "news_categories": plain(categories.news_counts, NEWS_ROLES),
        "timing": Experiment(
            ROLES, partial(timed, settings, timing.BY_SIZE), settings.timing_datasets
        ),
        "timing_by_quality": Experiment(SMALL, partial(timed, settings, timing.BY_QUALITY)),
    }


def of_datasets(settings: Settings, rows: Rows, names: list[str], /, **arguments: Any) -> Measure:
    folders = [settings.paths.datasets / name for name in names]
    return Measure(rows, {"folders": folders} | arguments, dataset_files(settings, names))


def dataset_files(settings: Settings, names: Iterable[str]) -> list[Path]:
    return [file for name in sorted(names) for file in settings.paths.dataset_files(name)]
