"""Methods against datasets: the leaderboard, and every other experiment that a preset names."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.cells.cell import BOUND
from gamine.replication.drawing.exhibit import Exhibit, Kind
from gamine.replication.presets.grids import METRICS, Experiment
from gamine.replication.presets.settings import Settings
from gamine.replication.study import FromPreset, Inputs, Lack

SPREAD = "A random method has its mean over the seeds, with a bar of one standard deviation."
CAPTIONS = {
    "figure": "Each graph has two panels. The second shows by how many percentage points a method "
    f"trails the best one, on an axis that is logarithmic above 0.01. {SPREAD}",
    "time": f"No plan of these budgets can reach the grey area. {SPREAD}",
}


def shares_left(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left by each run of the leaderboard."""
    conditions = "cost " + runs.cost + ", q = " + runs.quality.astype(str)
    conditions += ", budget " + runs.budget.astype(str)
    yield runs.assign(part="leaderboard-" + runs.algorithm, variant=conditions, value=runs.left)


def measures_of(settings: Settings, name: str) -> list[FromPreset]:
    """Declare an experiment's measure of runs, then one for each metric, then those of time.

    The built-in algorithms are timed together. Each of the preset's methods has a measure of its
    own, so that editing a method repeats only that method's timings.
    """
    experiment = settings.experiments[name]
    bounds = experiment.model_copy(update={"algorithms": [BOUND]})
    random = list(filter(settings.is_random, experiment.algorithms))
    outcomes = FromPreset(
        f"experiment_{name}_runs",
        Call("measures.comparison:outcomes", random=random),
        partial(_cells, [experiment, bounds]),
        # The default target has the headlines, and must not start an experiment that is optional.
        headlines=Call(shares_left) if name == "leaderboard" and experiment.always else None,
    )
    budgets = experiment.budget if experiment.timed is True else experiment.timed or []
    groups: dict[str | None, list[str]] = {}
    for algorithm in experiment.algorithms if budgets else []:
        if algorithm != BOUND:
            groups.setdefault(settings.method_behind(algorithm), []).append(algorithm)
    metrics = [_of_metric(settings, name, metric, random) for metric in _metrics(experiment)]
    return [outcomes, *metrics] + [
        FromPreset(
            "_".join(filter(None, ["timing", name, method, "runs"])),
            Call(
                "measures.comparison:seconds",
                datasets=settings.paths.datasets,
                settings=settings.for_cells,
                random=[name for name in algorithms if name in random],
                method=settings.methods[method].for_jobs(method) if method else None,
            ),
            partial(
                _cells_and_datasets,
                experiment.model_copy(update={"algorithms": algorithms, "budget": budgets}),
                [],
            ),
            timed=True,
        )
        for method, algorithms in groups.items()
    ]


def _metrics(experiment: Experiment) -> list[str]:
    return list(dict.fromkeys(experiment.metrics))


def _of_metric(settings: Settings, name: str, metric: str, random: list[str]) -> FromPreset:
    own = settings.metrics.get(metric)
    compute = Call(
        "measures.metrics:before_and_after",
        datasets=settings.paths.datasets,
        random=random,
        name=metric,
        own=own.model_dump(mode="json") if own else None,
    )
    inputs = partial(_cells_and_datasets, settings.experiments[name], [own.file] if own else [])
    return FromPreset(f"metric_{name}_{metric}", compute, inputs)


def _cells(grids: list[Experiment], settings: Settings) -> Inputs:
    if not settings.cell_count(grids[0]):
        raise Lack("data for this experiment")
    return Inputs(grids=grids)


def _cells_and_datasets(grid: Experiment, own_code: list[Path], settings: Settings) -> Inputs:
    datasets = settings.usable(grid.datasets)
    return replace(_cells([grid], settings), datasets=datasets, own_code=own_code)


def exhibits_of(settings: Settings, name: str, runs: Path, *further: Path) -> list[Exhibit]:
    """List an experiment's tables and figures, given the files of its measures."""
    paths, experiment = settings.paths, settings.experiments[name]
    metrics = dict(zip(_metrics(experiment), further, strict=False))
    times = further[len(metrics) :]
    heading = "Leaderboard" if name == "leaderboard" else f"Experiment {name}"

    def exhibit(
        ending: str, title: str, kind: Kind, function: str, inputs: list[Path], outputs: list[Path]
    ) -> Exhibit:
        return Exhibit(
            kind=kind,
            target=f"{name}_{ending}",
            heading=f"{heading}: {ending.replace('_', ' ')}",
            title=title,
            caption=CAPTIONS.get(ending, ""),
            setting="",
            remarks=[],
            paper="",
            make=Call(function, **{"digits": experiment.digits} if kind == "standings" else {}),
            rows="",
            numbers=None,
            inputs=inputs,
            outputs=outputs,
        )

    exhibits = [
        exhibit(
            "table",
            "Share of the exposure left",
            "standings",
            "drawing.standings:exposure_left",
            inputs=[runs],
            outputs=paths.standings(name, "table"),
        ),
        exhibit(
            "figure",
            "Exposure left against the budget",
            "figure",
            "drawing.experiment:by_budget",
            inputs=[runs],
            outputs=paths.figure(name),
        ),
    ]
    exhibits += [
        exhibit(
            f"table_{metric}",
            METRICS.get(metric, f"The metric {metric}"),
            "standings",
            "drawing.standings:metric_after",
            inputs=[file],
            outputs=paths.standings(name, f"table_{metric}"),
        )
        for metric, file in metrics.items()
    ]
    timed = [
        exhibit(
            "time_table",
            "Seconds to make a plan, on one thread",
            "standings",
            "drawing.standings:seconds_taken",
            inputs=[runs, *times],
            outputs=paths.standings(name, "times"),
        ),
        exhibit(
            "time",
            "Exposure left against the time to make a plan, on one thread",
            "figure",
            "drawing.experiment:by_time",
            inputs=[runs, *times],
            outputs=paths.figure(f"{name}_time"),
        ),
    ]
    all_runs = exhibit(
        "runs",
        "A row for each run",
        "rows",
        "measures.run_columns:run_table",
        inputs=[runs, *further],
        outputs=[paths.experiment(name) / "runs.csv"],
    )
    return [*exhibits, *(timed if times else []), all_runs]
