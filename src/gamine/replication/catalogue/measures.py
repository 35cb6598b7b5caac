"""The result tables behind the outputs: which function makes each, and from what."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from gamine.replication.datasets.specs import TransferTest
from gamine.replication.datasets.walks.store import WALK_FILES
from gamine.replication.experiments import (
    categories,
    curves,
    demotion,
    graphs,
    illustrations,
    people,
    synthetic,
    timing,
)
from gamine.replication.experiments.cell import Cell, cells
from gamine.replication.experiments.methods import random_baseline
from gamine.replication.experiments.rewirings import in_degree_sums, rewired_nodes
from gamine.replication.experiments.scores import scored_curves
from gamine.replication.experiments.transfer import transfer_tests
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


def transfer_measure(settings: Settings) -> dict[str, Measure]:
    """Empty if the preset has no test, or lacks the data for all."""
    tests, names = {}, []
    for title, test in _usable_tests(settings).items():
        tests[title] = {"test": test.plain(), "dataset": settings.datasets[test.here].plain()}
        names += test.datasets
    search = settings.model_dump(include={"budget", "recheck", "seed"})
    arguments = {"tests": tests, "datasets": settings.paths.datasets, "search": search}
    measure = Measure(transfer_tests, arguments, _dataset_files(settings, names))
    return {"transfer": measure} if tests else {}


def demotion_measures(settings: Settings) -> dict[str, Measure]:
    """Old penalties are tried on those tests of Figure 34 that have scores at both ends."""
    if not (names := settings.usable(settings.demotion)):
        return {}
    shares = {"demotion": 1.0, "demotion_half": 0.5, "demotion_fifth": 0.2}
    found = {
        name: _of_datasets(
            settings, demotion.with_known_labels, names, known=known, seed=settings.seed
        )
        for name, known in shares.items()
    }
    tests = {title: test for title, test in _usable_tests(settings).items() if test.there}
    files = _dataset_files(settings, (n for test in tests.values() for n in test.datasets))
    plain = {title: test.plain() for title, test in tests.items()}
    arguments = {"tests": plain, "datasets": settings.paths.datasets}
    old = Measure(demotion.with_old_penalties, arguments, files)
    return found | ({"demotion_old": old} if tests else {})


def people_measures(settings: Settings) -> dict[str, Measure]:
    if not (name := settings.walks):
        return {}
    folder = settings.paths.raw(name)
    keys = {"dataset": name, "simulated": settings.raw[name].kind.startswith("simulated")}
    arguments = {"folder": folder, "seed": settings.seed, "keys": keys}
    search = {"search": settings.model_dump(include={"budget", "recheck"})}
    files = [folder / file for file in WALK_FILES]
    return {
        "people_predictions": Measure(people.predicted_costs, arguments, files),
        "people_plans": Measure(people.removed_costs, arguments | search, files),
    }


def _usable_tests(settings: Settings) -> dict[str, TransferTest]:
    tests = settings.transfer.items()
    return {title: test for title, test in tests if settings.usable(test.datasets) == test.datasets}


def of_runs(settings: Settings, rows: Rows, runs: list[Cell]) -> Measure:
    return Measure(rows, {"runs": [settings.paths.cell(cell.name) for cell in runs]}, cells=runs)


def timed(settings: Settings, methods: Sequence[tuple[str, float]], names: list[str]) -> Measure:
    arguments = {"methods": methods} | _for_timing(settings)
    return replace(_of_datasets(settings, timing.repeated_times, names, **arguments), timed=True)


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
            return Measure(rows, arguments, _dataset_files(settings, names), wanted)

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
        return Experiment(roles, partial(_of_datasets, settings, rows))

    def noise(names: list[str]) -> Measure:
        draws = {name: seeds[name] for name in names}
        return _of_datasets(settings, graphs.cost_noise, names, seed=settings.seed, draws=draws)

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


def _of_datasets(settings: Settings, rows: Rows, names: list[str], /, **arguments: Any) -> Measure:
    folders = [settings.paths.datasets / name for name in names]
    return Measure(rows, {"folders": folders} | arguments, _dataset_files(settings, names))


def _dataset_files(settings: Settings, names: Iterable[str]) -> list[Path]:
    return [file for name in sorted(names) for file in settings.paths.dataset_files(name)]
