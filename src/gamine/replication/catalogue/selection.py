"""Which measures and outputs a preset has the data for."""

from collections.abc import Container, Mapping

from gamine.replication.catalogue import judging
from gamine.replication.catalogue.further_measures import (
    demotion_measures,
    people_measures,
    transfer_measure,
)
from gamine.replication.catalogue.grids import (
    experiment_exhibits,
    experiment_measures,
    grid_cells,
    runs_measure,
)
from gamine.replication.catalogue.measures import (
    Measure,
    name_of,
    of_runs,
    recipes,
    without_datasets,
)
from gamine.replication.catalogue.outputs import (
    FOR_ONE_GRAPH,
    OUTPUTS,
    Output,
    on_dataset,
)
from gamine.replication.experiments.cell import Cell
from gamine.replication.experiments.curves import exposure_curves
from gamine.replication.figures.exhibit import Exhibit
from gamine.replication.paths import Paths
from gamine.replication.presets.settings import Settings

# Even a preset that leaves roles unfilled shows these, if it has their measures.
ON_EVERY_PAGE = ("fig02", "fig34", "fig35", "fig36", "fig38")


def possible_measures(settings: Settings) -> dict[str, Measure]:
    """Return every measure for which the preset has the data, by name."""
    recipe_by_name, measures = recipes(settings), without_datasets(settings)
    for name, recipe in recipe_by_name.items():
        datasets = settings.playing(*recipe.roles) + settings.usable(recipe.further)
        if datasets := [dataset for dataset in dict.fromkeys(datasets) if not recipe.lack(dataset)]:
            measures[name] = recipe.on(datasets)
    if settings.complete:
        measures |= judging.findings(settings, measures)
    for dataset in settings.usable(settings.own_figures):
        for name in (name for output in _for_one_graph() for name in output.measures):
            measures[on_dataset(name, dataset)] = recipe_by_name[name].on([dataset])
    grid = grid_cells(settings)
    measures["grid"] = of_runs(settings, exposure_curves, grid)
    measures["grid_findings"] = judging.grid_findings(
        settings, settings.usable(settings.grid_datasets)
    )
    measures |= judging.sensitivities(settings) | transfer_measure(settings)
    measures |= demotion_measures(settings) | people_measures(settings)
    for name in settings.experiments:
        measures |= experiment_measures(settings, name)
    return measures | judging.further_findings(settings, measures)


def available_measures(settings: Settings) -> dict[str, Measure]:
    """Return the possible measures. A preset that only redraws has just those that are stored."""
    measures = possible_measures(settings)
    if not settings.redraw:
        return measures
    return {name: m for name, m in measures.items() if settings.paths.measure(name).exists()}


def cells_by_purpose(settings: Settings, measures: Mapping[str, Measure]) -> dict[str, list[Cell]]:
    """Return the cells of the default target's figures, of the grid, and of each experiment."""
    measure_by_purpose = {"grid": "grid"} | {
        f"experiment_{n}": runs_measure(n) for n in settings.experiments
    }
    shown = (out for out in possible_outputs(settings, measures) if on_the_page(out, settings))
    names = measures if settings.complete else [name for out in shown for name in out.measures]
    figures = [
        cell
        for name in names
        if name not in measure_by_purpose.values()
        for cell in measures[name].cells
    ]
    others = {
        purpose: [*measures[name].cells]
        for purpose, name in measure_by_purpose.items()
        if name in measures
    }
    return {"figures": figures} | others


def possible_experiments(settings: Settings, measures: Container[str]) -> dict[str, list[Exhibit]]:
    """Return the tables and figures of each experiment whose measures the preset has."""
    required = {name: [*experiment_measures(settings, name)] for name in settings.experiments}
    return {
        name: experiment_exhibits(settings, name, names)
        for name, names in required.items()
        if names and all(measure in measures for measure in names)
    }


def possible_outputs(settings: Settings, measures: Container[str]) -> list[Output]:
    copies = [output.on(dataset) for dataset in settings.own_figures for output in _for_one_graph()]
    possible = (output for output in (*OUTPUTS, *copies) if output.possible_with(measures))
    return [output.with_those_of(measures) for output in possible]


def findings_measures(settings: Settings, measures: Container[str]) -> list[str]:
    """Name the measures that hold the findings of the default target."""
    included = {
        "findings": settings.complete,
        "grid_findings": settings.with_grid,
        "further_findings": "further_findings" in measures,
    }
    return [name for name in included if included[name]]


def on_the_page(output: Output, settings: Settings) -> bool:
    """Tell whether the default target makes this figure or table."""
    if output.measures == ["grid"]:
        return settings.with_grid
    if output.name == "fig03" and settings.methods:
        return True
    return settings.complete or output.name in ON_EVERY_PAGE or bool(output.dataset)


def exhibit(output: Output, paths: Paths) -> Exhibit:
    """Describe a figure or table for the workflow, with the preset's input and output paths."""
    return Exhibit(
        kind="figure" if output.is_figure else "table",
        target=output.target,
        heading=output.heading,
        caption=output.caption,
        paper=output.paper,
        function=name_of(output.function),
        rows=output.rows,
        inputs=[paths.measure(name) for name in output.measures],
        outputs=paths.figure(output.stem) if output.is_figure else paths.table(output.stem),
    )


def _for_one_graph() -> list[Output]:
    """List the outputs that are repeated for each dataset in a preset's `own_figures`."""
    return [output for output in OUTPUTS if output.name in FOR_ONE_GRAPH]
