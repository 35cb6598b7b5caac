"""Define the measures that hold findings, and the measures that serve as their evidence.

This module only says what is to be computed. `claims.findings` does the judging.
"""

from functools import partial
from typing import Any

from gamine.replication.catalogue.grids import runs_measure
from gamine.replication.catalogue.judged_graphs import as_listed, draws, graphs_of, judged_graphs
from gamine.replication.catalogue.measures import Measure, Recipe, Rows, recipes, timed
from gamine.replication.claims import further, sweeps
from gamine.replication.claims.criteria import ALL_PARTS, GRID_PARTS, PARTS
from gamine.replication.claims.findings import judge
from gamine.replication.claims.scopes import JudgedGraph
from gamine.replication.experiments import timing
from gamine.replication.presets.settings import NEWS_ROLES, Settings

Measures = dict[str, Measure]


def findings(settings: Settings, figures: Measures) -> Measures:
    """Return the measure "findings", and the extra measures that it needs as evidence.

    `figures` holds the measures behind the figures. With `trial_seeds`, a table that depends on the
    preset's graphs is replaced by the measure `<table>_trials`, which covers every graph and seed
    in the parts' scopes. A part is left out if a table that it reads does not exist.
    """
    graphs = judged_graphs(settings)
    trials = _evidence(settings, list(PARTS), graphs) if settings.trial_seeds else {}
    tables = {table: table for table in figures} | {table: f"{table}_trials" for table in trials}
    parts = [name for name, part in PARTS.items() if set(part.tables) <= set(tables)]
    tables_read = {table: tables[table] for part in parts for table in PARTS[part].tables}
    evidence = {tables[table]: measure for table, measure in trials.items()}
    return evidence | {"findings": _judging(settings, judge, parts, graphs, tables_read)}


def grid_findings(settings: Settings, datasets: list[str]) -> Measure:
    """Return the measure that judges claims 2, 6 and 7 over all cells of the grid."""
    graphs = as_listed(settings, datasets)
    return _judging(settings, judge, list(GRID_PARTS), graphs, {"grid": "grid"})


def further_findings(settings: Settings, measures: Measures) -> Measures:
    """Return the measure of headline numbers outside the claims, if the preset has any."""
    # The default target includes these findings. They must not read an experiment that runs only on
    # request, or the default target would run it too.
    on_request = [runs_measure(name) for name, e in settings.experiments.items() if not e.always]
    names = [name for name in further.READERS if name in measures and name not in on_request]
    tables = {name: settings.paths.measure(name) for name in names}
    measure = Measure(further.further_findings, {"tables": tables}, [*tables.values()])
    return {"further_findings": measure} if names else {}


def sensitivities(settings: Settings) -> Measures:
    """Return the measures of how findings change with ALS, the share of harm and graph size."""
    measures: Measures = {}
    versions = [derived for name in settings.als_sensitivity for derived in settings.versions(name)]
    if graphs := graphs_of(settings, versions):
        runs = recipes(settings)["als_sensitivity"].on([graph.stored for graph in graphs])
        judging = _judging(settings, judge, ["1a"], graphs, {"halving": "als_sensitivity"})
        measures |= {"als_sensitivity": runs, "by_als": judging}
    if harm := settings.harm_sweep:
        graphs = graphs_of(
            settings, settings.harm_sweep_datasets() + settings.versions(harm.dataset)
        )
        measures |= _sweep(settings, "by_harm", sweeps.BY_HARM, graphs, [])
    if size := settings.size_sweep:
        graphs = graphs_of(
            settings, settings.size_sweep_datasets() + settings.versions(size.dataset)
        )
        topics = [name for name in settings.playing(*NEWS_ROLES) if name != size.dataset]
        measures |= _sweep(settings, "by_size", sweeps.BY_SIZE, graphs, as_listed(settings, topics))
    return measures


def _sweep(
    settings: Settings,
    name: str,
    parts: list[str],
    graphs: list[JudgedGraph],
    beside: list[JudgedGraph],
) -> Measures:
    """Return the measure `name`, which judges `parts` along a sweep, and its evidence.

    `graphs` are the points of the sweep. The graphs in `beside` are judged for comparison.
    """
    if not graphs:
        return {}
    swept, graphs = sorted({graph.dataset for graph in graphs}), graphs + beside
    sizes = recipes(settings)["safety"].on([graph.stored for graph in graphs])
    evidence = _evidence(settings, parts, graphs) | {"safety": sizes}
    tables = {table: f"{table}_{name}" for table in evidence}
    judging = _judging(settings, sweeps.sweep, parts, graphs, tables, swept=swept)
    return {tables[table]: measure for table, measure in evidence.items()} | {name: judging}


def _evidence(settings: Settings, parts: list[str], graphs: list[JudgedGraph]) -> Measures:
    """Return a measure for each table that the parts read, on the graphs in their scopes."""
    recipe_by_table = recipes(settings, draws(graphs)) | {
        "timing_by_quality": Recipe([], partial(timed, settings, timing.QUALITY_ENDS)),
    }
    datasets_by_table: dict[str, dict[str, None]] = {}
    kinds = {graph.stored: graph.kind for graph in graphs}
    for part in map(ALL_PARTS.__getitem__, parts):
        stored = [name for case in part.scope(graphs) for name in case.stored]
        for table in part.tables:
            fitting = (name for name in stored if _fits(table, kinds[name]))
            datasets_by_table.setdefault(table, {}).update(dict.fromkeys(fitting))
    return {
        table: recipe_by_table[table].on(list(names))
        for table, names in datasets_by_table.items()
        if names
    }


def _fits(table: str, kind: str) -> bool:
    """Tell whether a table can include a graph of this kind.

    Part 8b has graphs of both kinds in its scope, and reads a separate table for each kind.
    """
    return {"news": "news", "halving": "video"}.get(table, kind) == kind


def _judging(
    settings: Settings,
    rows: Rows,
    parts: list[str],
    graphs: list[JudgedGraph],
    tables: dict[str, str],
    **arguments: Any,
) -> Measure:
    """Return the measure in which the function `rows` judges the parts on the graphs.

    `tables` maps each table that the parts name to the measure that supplies it.
    """
    files = {table: settings.paths.measure(name) for table, name in tables.items()}
    arguments |= {"parts": parts, "graphs": graphs, "tables": files}
    return Measure(rows, arguments, [*files.values()])
