"""List the measures (stored result tables): which function makes each, and from what.

Nothing is computed here. The workflow turns each `Measure` into a rule.
"""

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
from gamine.replication.experiments.methods import RANDOM_BASELINE, with_seed
from gamine.replication.experiments.rewirings import in_degree_sums, rewired_nodes
from gamine.replication.experiments.scores import scored_curves
from gamine.replication.paper import ALPHAS, COST_FUNCTIONS, DEGREES, QUALITIES, SHAPES
from gamine.replication.presets.settings import NEWS_ROLES, ROLES, VIDEO_ROLES, Role, Settings

BOTH_METHODS = ["gamine", "mms-1.0"]
B1 = ["B1"]
SMALL: list[Role] = ["small_video"]

# A function that computes a measure. The data frames that it yields are joined into one table.
Rows = Callable[..., Iterable[pd.DataFrame]]
CellsOf = Callable[[str], list[Cell]]  # gives the cells of a dataset, from its name
Seeds = dict[str, list[int]]  # for each dataset, the seeds of BL1 and of cost noise


@dataclass(frozen=True)
class Measure:
    """How to make one result table: a function, its arguments, and the inputs that it reads."""

    function: Rows
    arguments: dict[str, Any] = field(default_factory=dict)  # keyword arguments, as plain values
    files: Sequence[Path] = ()  # the datasets or measures that it reads
    cells: Sequence[Cell] = ()  # the cells that it reads
    timed: bool = False  # whether it measures time, so that no other job may run beside it


class Recipe(NamedTuple):
    """How to make a measure for any list of datasets that have the data for it.

    The figures apply a recipe to the datasets in its `roles`. `catalogue.judging` applies the same
    recipe to every graph on which a claim is judged.
    """

    roles: Sequence[Role]  # the roles of the datasets that the paper uses for it
    on: Callable[[list[str]], Measure]  # returns the measure for the datasets with these names
    # Given a dataset's name, `lack` says what the recipe needs and the dataset does not have, as in
    # "with the cost function B1". It returns "" if nothing is missing.
    lack: Callable[[str], str] = lambda _: ""
    further: Sequence[str] = ()  # datasets to include besides those in the roles


def without_datasets(settings: Settings) -> dict[str, Measure]:
    """Return the measures that need only synthetic graphs or the paper's drawn examples."""

    def of_sizes(rows: Rows, sizes: list[int]) -> Measure:
        files = [settings.paths.synthetic(model, size) for size in sizes for model in ("SU", "SH")]
        return Measure(rows, {"files": files}, files)

    sizes = sorted(set(settings.synthetic_sizes))
    timing_arguments = {"sizes": settings.timing_sizes, "seed": settings.seed} | _for_timing(
        settings
    )
    by_size = {"timing_by_size": Measure(timing.times_by_size, timing_arguments, timed=True)}
    return (by_size if settings.timing_sizes else {}) | {
        "objectives": Measure(illustrations.objectives),
        "gadget": Measure(illustrations.gadget),
        "gadget_walks": Measure(illustrations.gadget_walks),
        "beta_draws": Measure(synthetic.beta_draws, {"seed": settings.seed}),
        "synthetic_exposures": of_sizes(synthetic.exposures, sizes),
        "synthetic_similar_first": of_sizes(synthetic.exposures_with_similar_first, sizes[-1:]),
        "heuristic": of_sizes(synthetic.heuristic, [n for n in sizes if n <= 1000] or sizes[:1]),
    }


def recipes(settings: Settings, seeds: Seeds | None = None) -> dict[str, Recipe]:
    """Return all recipes, by the name of their measure.

    Pass `seeds` to get the recipes for judging claims. Those repeat BL1 and cost noise under each
    seed, and leave out the preset's own methods, which no claim is about.
    """
    own_methods = [] if seeds else list(settings.methods)
    seeds = seeds or {name: [0] for name in settings.datasets}
    return _on_cells(settings, seeds, own_methods) | _on_datasets(settings, seeds)


def of_runs(settings: Settings, rows: Rows, runs: list[Cell]) -> Measure:
    """Return the measure that `rows` computes from the files of the cells in `runs`."""
    return Measure(rows, {"runs": [settings.paths.cell(cell.name) for cell in runs]}, cells=runs)


def timed(settings: Settings, methods: Sequence[tuple[str, float]], names: list[str]) -> Measure:
    """Return the measure that times each pair of an algorithm and q on the named datasets."""
    arguments = {"methods": methods} | _for_timing(settings)
    return replace(of_datasets(settings, timing.repeated_times, names, **arguments), timed=True)


def _for_timing(settings: Settings) -> dict[str, Any]:
    """Return the arguments that both timing functions take from the preset."""
    shared = settings.model_dump(include={"recheck", "discount", "relative_to"})
    return {"settings": shared, "repeats": settings.timing_repeats}


def _on_cells(settings: Settings, seeds: Seeds, own_methods: list[str]) -> dict[str, Recipe]:
    """Return the recipes whose measures are gathered from cells."""
    paths = settings.paths

    def runs(**axes: Sequence[Any]) -> CellsOf:
        """Return a function that lists a dataset's cells in every combination of the `axes`.

        Without the axis `cost`, a dataset runs under B1, or else under its first cost function.
        """
        return lambda name: cells(
            [name], **axes | {"cost": axes.get("cost", [settings.usual_cost(name)])}
        )

    def possible(requested: list[Cell]) -> list[Cell]:
        """Leave out the cells with a d or a cost function that their dataset lacks."""
        return [
            cell
            for cell in requested
            if cell.cost in settings.cost_functions(cell.dataset)
            and settings.degrees(cell.dataset, [cell.d])
        ]

    def exposure(
        roles: Sequence[Role], cells_of: CellsOf, rows: Rows = curves.exposure_curves
    ) -> Recipe:
        """Return a recipe that applies `rows` to each dataset's possible cells."""

        def on(names: list[str]) -> Measure:
            return of_runs(settings, rows, [c for name in names for c in possible(cells_of(name))])

        def lack(name: str) -> str:
            if possible(requested := cells_of(name)):
                return ""
            if (costs := {cell.cost for cell in requested}).isdisjoint(
                settings.cost_functions(name)
            ):
                return f"with the cost function {' or '.join(sorted(costs))}"
            return f"with lists of {min(cell.d for cell in requested)}"

        return Recipe(roles, on, lack)

    def with_datasets(rows: Rows, roles: Sequence[Role], cells_of: CellsOf) -> Recipe:
        """Return a recipe like `exposure`, for a function that reads the datasets too."""
        of_cells = exposure(roles, cells_of, rows)

        def on(names: list[str]) -> Measure:
            measure = of_cells.on(names)
            arguments = measure.arguments | {"datasets": paths.datasets}
            return replace(measure, arguments=arguments, files=dataset_files(settings, names))

        return of_cells._replace(on=on)

    def thresholds(name: str) -> list[Cell]:
        costs = settings.cost_functions(name)
        return cells(
            [name], shape=SHAPES, quality=QUALITIES, cost=["B2" if "B2" in costs else costs[0]]
        )

    def baselines(name: str) -> list[Cell]:
        random = (with_seed(RANDOM_BASELINE, draw) for draw in seeds[name])
        return runs(
            algorithm=["gamine", *random, "bl2", "bl3", "bl4", *own_methods],
            d=settings.grid.d[:2] if settings.kind_of(name) == "prepared" else [10, 5],
        )(name)

    def hubs(name: str) -> list[Cell]:
        return cells([name], quality=[0.0 if settings.kind_of(name) == "news" else 0.5])

    def beyond(name: str) -> list[Cell]:
        cost = ["B1" if settings.kind_of(name) == "video" else "R1"]
        methods = ["gamine", "refined", "bound"]
        return cells([name], algorithm=methods, cost=cost, quality=[0, 0.95, 0.99])

    return {
        "quality_thresholds": exposure(SMALL, thresholds),
        "baselines": exposure(SMALL, baselines),
        "out_degree": exposure(SMALL, runs(cost=B1, alpha=[0.05, 0.1], d=DEGREES)),
        "absorption": exposure(
            SMALL, runs(cost=["R1", "B1"], alpha=ALPHAS, shape=SHAPES, quality=[0.5])
        ),
        "cost_functions": exposure(SMALL, runs(quality=[0.99, 0.0], cost=COST_FUNCTIONS)),
        "news": exposure(NEWS_ROLES, runs(cost=["R2", "B1"], quality=QUALITIES)),
        "halving": exposure(VIDEO_ROLES, runs(cost=["B1", "B2"], quality=[0.95])),
        "als_sensitivity": exposure([], runs(cost=B1, quality=[0.95])),
        "beyond_greedy": exposure(["small_video", "all_news"], beyond, curves.final_exposures),
        "mms_video": with_datasets(
            scored_curves,
            VIDEO_ROLES,
            runs(cost=B1, algorithm=BOTH_METHODS, quality=[0.99, 0.95, 0.9, 0.5]),
        ),
        "mms_news": with_datasets(
            scored_curves,
            ["first_topic"],
            runs(cost=B1, algorithm=BOTH_METHODS, quality=[0.99, 0.5]),
        ),
        "rewired_nodes": with_datasets(rewired_nodes, SMALL, runs(cost=["R1"], quality=[0, 0.99])),
        "cost_classes": with_datasets(rewired_nodes, VIDEO_ROLES, runs(cost=B1, quality=QUALITIES)),
        "in_degree_sums": with_datasets(in_degree_sums, NEWS_ROLES + VIDEO_ROLES, hubs),
    }


def _on_datasets(settings: Settings, seeds: Seeds) -> dict[str, Recipe]:
    """Return the recipes whose measures are computed from the datasets, without cells."""

    def plain(rows: Rows, roles: Sequence[Role] = ROLES) -> Recipe:
        return Recipe(roles, partial(of_datasets, settings, rows))

    def like_the_papers(rows: Rows, roles: Sequence[Role] = ROLES) -> Recipe:
        """Return a recipe that accepts only video or news datasets, as their role demands.

        Such measures read categories, the paper's cost functions, or lists of 20.
        """

        def lack(name: str) -> str:
            kind = "video" if settings.role_of.get(name) in VIDEO_ROLES else "news"
            return "" if settings.kind_of(name) == kind else f"of the kind {kind}"

        return plain(rows, roles)._replace(lack=lack)

    def times(methods: Sequence[tuple[str, float]], roles: Sequence[Role]) -> Recipe:
        def lack(name: str) -> str:
            return "" if "B1" in settings.cost_functions(name) else "with the cost function B1"

        return Recipe(roles, partial(timed, settings, methods), lack)

    def noise(names: list[str]) -> Measure:
        draws = {name: seeds[name] for name in names}
        return of_datasets(settings, graphs.cost_noise, names, seed=settings.seed, draws=draws)

    return {
        "graphs": like_the_papers(graphs.overview),
        "safety": plain(graphs.safety),
        "node_exposures": like_the_papers(graphs.exposure_distributions),
        "in_degrees": plain(graphs.in_degrees),
        "relevance": plain(graphs.relevance_scores),
        "cost_noise": Recipe(SMALL, noise),
        "category_edges": like_the_papers(categories.edges_between, ["all_news", "large_video"]),
        "video_categories": like_the_papers(categories.video_counts, VIDEO_ROLES),
        "news_categories": like_the_papers(categories.news_counts, NEWS_ROLES),
        "timing": times(timing.BY_SIZE, ROLES)._replace(further=settings.timing_datasets),
        "timing_by_quality": times(timing.BY_QUALITY, SMALL),
    }


def of_datasets(settings: Settings, rows: Rows, names: list[str], /, **arguments: Any) -> Measure:
    """Return the measure that `rows` computes from the folders of the named datasets."""
    folders = [settings.paths.datasets / name for name in names]
    return Measure(rows, {"folders": folders} | arguments, dataset_files(settings, names))


def dataset_files(settings: Settings, names: Iterable[str]) -> list[Path]:
    return [file for name in sorted(names) for file in settings.paths.dataset_files(name)]


def name_of(function: Callable[..., object]) -> str:
    """Return "module:function", so that a job can import just the module that it needs."""
    return f"{function.__module__}:{function.__name__}"
