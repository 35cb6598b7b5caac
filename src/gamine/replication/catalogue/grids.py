"""The runs of the grid and of each experiment, and the measures and exhibits that follow."""

from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from gamine.replication.catalogue.measures import Measure, dataset_files, name_of
from gamine.replication.experiments import comparison
from gamine.replication.experiments.cell import BOUND, Cell, cells
from gamine.replication.experiments.methods import with_seed
from gamine.replication.experiments.run import CELL_SETTINGS
from gamine.replication.figures import experiment as figures
from gamine.replication.figures import standings
from gamine.replication.figures.exhibit import Exhibit, Kind
from gamine.replication.presets.grids import Experiment
from gamine.replication.presets.settings import Settings


class Run(NamedTuple):
    """A cell of a grid, with the method and the seed that its algorithm's name stands for."""

    cell: Cell
    method: str
    draw: int  # what is added to the preset's seed


def runs_of(settings: Settings, experiment: Experiment, *, every_cost: bool = False) -> list[Run]:
    """List the runs in every combination of settings that a dataset has the data for.

    Without `costs`, a dataset runs under its first cost function, or under all with `every_cost`.
    """
    runs = {}
    budgets = [None if budget == settings.budget else budget for budget in experiment.budget]
    for dataset, method in product(settings.usable(experiment.datasets), experiment.algorithms):
        available = settings.cost_functions(dataset)
        costs = experiment.costs or (available if every_cost else available[:1])
        for draw in range(experiment.seeds if settings.is_random(method) else 1):
            for cell in cells(
                [dataset],
                algorithm=[with_seed(method, draw)],
                cost=[cost for cost in costs if cost in available],
                d=settings.degrees(dataset, experiment.d),
                **experiment.model_dump(include={"alpha", "shape", "quality"}),
                budget=budgets,
            ):
                runs[cell] = Run(cell, method if draw else cell.algorithm, draw)
    return list(runs.values())


def grid_cells(settings: Settings) -> list[Cell]:
    """List the cells of `grid`, an experiment with the paper's settings as its defaults."""
    algorithms = [*settings.grid.algorithms, *settings.methods]
    completed = {"datasets": settings.grid_datasets, "algorithms": algorithms}
    experiment = Experiment(budget=[settings.budget]).model_copy(
        update=dict(settings.grid) | completed
    )
    return [run.cell for run in runs_of(settings, experiment, every_cost=True)]


def runs_measure(experiment: str) -> str:
    """Name the measure that holds an experiment's runs."""
    return f"experiment_{experiment}_runs"


def experiment_measures(settings: Settings, name: str) -> dict[str, Measure]:
    """Return an experiment's measure of runs, then its measures of time; none without runs."""
    experiment, paths = settings.experiments[name], settings.paths
    bounds = experiment.model_copy(update={"algorithms": [BOUND]})
    if not (runs := list(dict.fromkeys(runs_of(settings, experiment) + runs_of(settings, bounds)))):
        return {}
    stored = [(paths.cell(run.cell.name), run.method, run.draw) for run in runs]
    measure = Measure(comparison.outcomes, {"runs": stored}, cells=[run.cell for run in runs])
    return {runs_measure(name): measure} | dict(_timing_measures(settings, name))


def _timing_measures(settings: Settings, name: str) -> Iterator[tuple[str, Measure]]:
    """Yield an experiment's measures of time, each with its name.

    The built-in algorithms share one measure. Each of the preset's methods has its own, so that
    editing a method repeats only that method's timings.
    """
    experiment = settings.experiments[name]
    budgets = experiment.budget if experiment.timed is True else experiment.timed or []
    runs = runs_of(settings, experiment.model_copy(update={"budget": budgets}))
    groups: dict[str | None, list[Run]] = {}
    for run in (run for run in runs if run.method != BOUND):
        groups.setdefault(run.method if run.method in settings.methods else None, []).append(run)
    for method, timed in groups.items():
        arguments = {
            "runs": [(vars(run.cell), run.method, run.draw) for run in timed],
            "datasets": settings.paths.datasets,
            "settings": settings.model_dump(include=set(CELL_SETTINGS)),
            "method": settings.methods[method].for_jobs(method) if method else None,
        }
        files = dataset_files(settings, {run.cell.dataset for run in timed})
        files += [settings.paths.method(method)] if method else []
        measure = Measure(comparison.seconds, arguments, files, timed=True)
        yield "_".join(filter(None, ["timing", name, method, "runs"])), measure


def experiment_exhibits(settings: Settings, name: str, measures: list[str]) -> list[Exhibit]:
    """List an experiment's tables and figures.

    `measures` names the experiment's measure of runs first, and then its measures of time.
    """
    paths, (runs, *times) = settings.paths, map(settings.paths.measure, measures)
    heading = "Leaderboard" if name == "leaderboard" else f"Experiment {name}"

    def exhibit(
        ending: str,
        title: str,
        kind: Kind,
        function: Callable[..., object],
        inputs: list[Path],
        outputs: list[Path],
    ) -> Exhibit:
        return Exhibit(
            kind=kind,
            target=f"{name}_{ending}",
            heading=f"{heading}: {ending.replace('_', ' ')}",
            caption=f"{heading}. {title}",
            paper="",
            function=name_of(function),
            rows="",
            inputs=inputs,
            outputs=outputs,
        )

    exhibits = [
        exhibit(
            "table",
            "Share of the exposure left",
            kind="standings",
            function=standings.exposure_left,
            inputs=[runs],
            outputs=paths.standings(name, "table"),
        ),
        exhibit(
            "figure",
            "Exposure left against the budget",
            kind="figure",
            function=figures.by_budget,
            inputs=[runs],
            outputs=paths.figure(name),
        ),
    ]
    timed = [
        exhibit(
            "time_table",
            "Seconds to make a plan, on one thread",
            kind="standings",
            function=standings.seconds_taken,
            inputs=times,
            outputs=paths.standings(name, "times"),
        ),
        exhibit(
            "time",
            "Exposure left against the time to make a plan, on one thread",
            kind="figure",
            function=figures.by_time,
            inputs=[runs, *times],
            outputs=paths.figure(f"{name}_time"),
        ),
    ]
    all_runs = exhibit(
        "runs",
        "A row for each run",
        kind="rows",
        function=comparison.run_table,
        inputs=[runs, *times],
        outputs=[paths.experiment(name) / "runs.csv"],
    )
    return [*exhibits, *(timed if times else []), all_runs]
