"""Check the names and values in the grid and the experiments against the rest of the preset."""

import re
from collections.abc import Iterator

from gamine.errors import warn
from gamine.options.algorithms import ALGORITHMS
from gamine.replication.cells.cell import NUMBER_PATTERN
from gamine.replication.cells.methods import BUILT_IN, method_pattern, without_seed
from gamine.replication.degrees import WHOLE, most_edges
from gamine.replication.drawing.names import BEFORE, BOUND_ROW, NAMES, SETTING_WORDS
from gamine.replication.presets.grids import METRICS, Experiment
from gamine.replication.presets.settings import Settings
from gamine.replication.spelling import no_such

MOST_CELLS = 100_000
OUTPUT_NAME = re.compile(r"(fig|table)\d\d(_.*)?")


def grid_problems(settings: Settings) -> Iterator[str]:
    """Yield a line for each problem. It starts with the faulty key, such as `grid.costs`."""
    yield from _names_of_methods(settings)
    yield from _algorithms(settings, settings.grid.algorithms, "grid")
    yield from _costs(settings, settings.grid.costs, settings.grid_datasets, "grid")
    for name, experiment in settings.experiments.items():
        place = f"experiments.{name}"
        if OUTPUT_NAME.fullmatch(name):
            yield f"{place}: such names are kept for the paper's figures and tables"
        yield from _algorithms(settings, experiment.algorithms, place)
        yield from _costs(settings, experiment.costs, experiment.datasets, place)
        yield from _values(settings, experiment, place)
        yield from _column_names(experiment, place)
        known = [*METRICS, *settings.metrics]
        for metric in (metric for metric in experiment.metrics if metric not in known):
            yield f"{place}.metrics: {no_such('metric', metric, known)}"
    for name in settings.metrics:
        if name in METRICS or name.endswith("tabular"):
            yield f"metrics.{name}: a built-in metric or a table's file has that name"
    grids = {f"experiments.{name}": grid for name, grid in settings.experiments.items()}
    counts = {
        place: settings.cell_count(grid)
        for place, grid in ({"grid": settings.whole_grid} | grids).items()
    }
    if (total := sum(counts.values())) > MOST_CELLS:
        largest = max(counts, key=counts.__getitem__)
        yield (
            f"{largest}: it has {counts[largest]:,} cells, and the grid and all experiments have "
            f"{total:,}; the limit is {MOST_CELLS:,}"
        )


def warn_of_combinations_left_out(settings: Settings) -> None:
    """Warn of runs that are skipped because a dataset lacks their cost function or d."""
    for name, experiment in settings.experiments.items():
        for dataset in experiment.datasets:
            costs, degrees = (
                settings.cost_functions(dataset),
                settings.degrees_in(experiment, dataset),
            )
            lacking = [f"the cost {cost}" for cost in experiment.costs if cost not in costs]
            lacking += [f"d = {d}" for d in experiment.d if d not in degrees]
            if lacking:
                warn(f"experiments.{name}: {dataset} is left out under {' and '.join(lacking)}")
    for dataset in settings.grid_datasets:
        if settings.grid.d == [WHOLE] and not settings.degrees_in(settings.whole_grid, dataset):
            warn(f"grid: {dataset} is left out, since only a prepared dataset has whole lists")
        if lacking := [c for c in settings.grid.costs if c not in settings.cost_functions(dataset)]:
            warn(f"grid: {dataset} is left out under the cost {' and '.join(lacking)}")


def _names_of_methods(settings: Settings) -> Iterator[str]:
    """Yield a problem for each method whose name already has a meaning in a path or a table."""
    built_in = re.compile(method_pattern(NUMBER_PATTERN))
    printed = {label.casefold() for label in (*NAMES.values(), BOUND_ROW, BEFORE)}
    for name in settings.methods:
        label = settings.labels.get(name, name)
        if built_in.fullmatch(name) or name in ALGORITHMS:
            yield f"methods.{name}: {name!r} is the name of a built-in algorithm"
        elif label.casefold() in printed or label in ALGORITHMS:
            yield f"methods.{name}: tables and figures already use {label!r} for something else"
        elif any(settings.labels.get(n, n) == label for n in settings.methods if n != name):
            yield f"methods.{name}: another method is shown as {label!r} too"
        elif (stem := without_seed(name)) != name and stem in settings.random_methods:
            yield f"methods.{name}: {name!r} is the name of a seed of the method {stem!r}"


def _algorithms(settings: Settings, algorithms: list[str], place: str) -> Iterator[str]:
    pattern = method_pattern(NUMBER_PATTERN, settings.methods, settings.random_methods)
    for name in algorithms:
        if not re.fullmatch(pattern, name):
            cause = no_such("algorithm", name, [*settings.methods, *BUILT_IN])
            yield f"{place}.algorithms: {cause}"


def _costs(settings: Settings, costs: list[str], datasets: list[str], place: str) -> Iterator[str]:
    """Yield a problem for each cost function that no dataset has, or dataset that has none."""
    known = [cost for dataset in datasets for cost in settings.cost_functions(dataset)]
    if unknown := [cost for cost in costs if cost not in known]:
        yield from (f"{place}.costs: {no_such('cost function', cost, known)}" for cost in unknown)
        return
    for dataset in datasets:
        if costs and {*costs}.isdisjoint(available := settings.cost_functions(dataset)):
            yield f"{place}.costs: {dataset} has none of these, only {', '.join(available)}"


def _values(settings: Settings, experiment: Experiment, place: str) -> Iterator[str]:
    """Yield the problems with an experiment's seeds, list lengths and timed budgets."""
    for name in experiment.algorithms:
        if name not in settings.methods and name != without_seed(name):
            yield f"{place}.algorithms: name {without_seed(name)!r}, and set `seeds`, not {name!r}"
    for dataset in experiment.datasets:
        most, degrees = settings.most_candidates(dataset), settings.degrees_in(experiment, dataset)
        if not degrees or (most and any(d != WHOLE and d > most for d in degrees)):
            longest = max(experiment.d, key=most_edges)
            yield f"{place}.d: {dataset} allows lists of at most {most}, not {longest}"
    if isinstance(experiment.timed, list):
        for budget in (budget for budget in experiment.timed if budget not in experiment.budget):
            yield f"{place}.timed: {no_such('budget', budget, map(str, experiment.budget))}"


def _column_names(experiment: Experiment, place: str) -> Iterator[str]:
    """Yield a problem for each dataset that has the name of another column of the table."""
    others = {
        *SETTING_WORDS,
        "algorithm",
        "Method",
        *(f"{name}_sd" for name in experiment.datasets),
    }
    for dataset in others.intersection(experiment.datasets):
        yield f"{place}.datasets: its table has another column {dataset!r}; rename the dataset"
