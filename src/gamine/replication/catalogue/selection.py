"""Which measures and outputs a preset has the data for."""

from collections.abc import Callable, Container

from gamine.replication.catalogue import judging
from gamine.replication.catalogue.further_measures import (
    demotion_measures,
    people_measures,
    transfer_measure,
)
from gamine.replication.catalogue.measures import (
    Measure,
    experiments,
    of_runs,
    without_datasets,
)
from gamine.replication.catalogue.outputs import (
    FIGURES,
    FOR_ONE_GRAPH,
    OUTPUTS,
    TABLES,
    Output,
    on_dataset,
)
from gamine.replication.experiments.cell import Cell, cells
from gamine.replication.experiments.curves import exposure_curves
from gamine.replication.figures.exhibit import Exhibit
from gamine.replication.paths import Paths
from gamine.replication.presets.loading import absent
from gamine.replication.presets.settings import Settings

# Even a preset that leaves roles unfilled shows these, if it has their measures.
ON_EVERY_PAGE = ("fig02", "fig03", "fig34", "fig35", "fig36")


def possible_measures(settings: Settings) -> dict[str, Measure]:
    by_name, found = experiments(settings), without_datasets(settings)
    for_any_graph = (
        ["quality_thresholds", "baselines"] if settings.methods else ["quality_thresholds"]
    )
    for name, experiment in by_name.items():
        names = settings.playing(*experiment.roles) + settings.usable(experiment.further)
        if names and (settings.complete or name in for_any_graph):
            found[name] = experiment.on(list(dict.fromkeys(names)))
    if settings.complete:
        found |= judging.findings(settings, found)
    for dataset in settings.usable(settings.own_figures):
        for name in (name for output in _for_one_graph() for name in output.measures):
            found[on_dataset(name, dataset)] = by_name[name].on([dataset])
    grid = grid_cells(settings)
    found["grid"] = of_runs(settings, exposure_curves, grid)
    found["grid_findings"] = judging.grid_findings(settings, _grid_datasets(settings))
    found |= judging.sensitivities(settings) | transfer_measure(settings)
    found |= demotion_measures(settings) | people_measures(settings)
    return found | judging.further_findings(settings, found)


def possible_outputs(settings: Settings, measures: Container[str]) -> list[Output]:
    copies = [output.on(dataset) for dataset in settings.own_figures for output in _for_one_graph()]
    possible = (output for output in (*OUTPUTS, *copies) if output.possible_with(measures))
    return [output.with_those_of(measures) for output in possible]


def findings_measures(settings: Settings, measures: Container[str]) -> list[str]:
    """The measures that hold the findings of the default target."""
    wanted = {
        "findings": settings.complete,
        "grid_findings": settings.with_grid,
        "further_findings": "further_findings" in measures,
    }
    return [name for name in wanted if wanted[name]]


def on_the_page(output: Output, settings: Settings) -> bool:
    """Whether the default target makes it."""
    if output.measures == ["grid"]:
        return settings.with_grid
    return settings.complete or output.name in ON_EVERY_PAGE or bool(output.dataset)


def exhibit(output: Output, paths: Paths) -> Exhibit:
    return Exhibit(
        target=output.target,
        heading=output.heading,
        caption=output.caption,
        paper=output.paper,
        function=name_of(output.function),
        rows=output.rows,
        inputs=[paths.measure(name) for name in output.measures],
        outputs=paths.figure(output.stem) if output.is_figure else paths.table(output.stem),
    )


def name_of(function: Callable[..., object]) -> str:
    """The name by which a job finds it, and imports no more than it needs."""
    return f"{function.__module__}:{function.__name__}"


def gaps(settings: Settings, measures: Container[str]) -> list[str]:
    """For a preset that skips missing data: the files that it lacks, and what that costs."""
    if not settings.skip_missing or not (lines := absent(settings.given_files())):
        return []
    if skipped := [name for name in settings.roles.values() if not settings.usable([name])]:
        lines.append(f"Datasets left out of all outputs: {', '.join(skipped)}")
    if unmade := [each.name for each in (*FIGURES, *TABLES) if not each.possible_with(measures)]:
        lines.append(f"Outputs not made: {', '.join(unmade)}")
    return lines


def grid_cells(settings: Settings) -> list[Cell]:
    grid = settings.grid
    axes = grid.model_dump(include={"alpha", "shape", "quality"})
    return [
        cell
        for name in _grid_datasets(settings)
        for cell in cells(
            [name],
            algorithm=[*grid.algorithms, *settings.methods],
            cost=grid.costs or settings.cost_functions(name),
            d=settings.degrees(name, grid.d),
            **axes,
        )
    ]


def _grid_datasets(settings: Settings) -> list[str]:
    cast = [*settings.roles.values(), *settings.own_figures, *settings.judged_as_video]
    return settings.usable(dict.fromkeys(settings.grid.datasets or cast or settings.named))


def _for_one_graph() -> list[Output]:
    return [output for output in OUTPUTS if output.name in FOR_ONE_GRAPH]
