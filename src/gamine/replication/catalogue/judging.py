"""The measures that judge claims, and the evidence that they read."""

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
    """`figures` are the measures behind the figures, which serve where they are all it takes."""
    graphs = judged_graphs(settings)
    trials = _evidence(settings, list(PARTS), graphs) if settings.trial_seeds else {}
    tables = {table: table for table in figures} | {table: f"{table}_trials" for table in trials}
    parts = [name for name, part in PARTS.items() if set(part.tables) <= set(tables)]
    read = {table: tables[table] for part in parts for table in PARTS[part].tables}
    evidence = {tables[table]: measure for table, measure in trials.items()}
    return evidence | {"findings": _judging(settings, judge, parts, graphs, read)}


def grid_findings(settings: Settings, datasets: list[str]) -> Measure:
    graphs = as_listed(settings, datasets)
    return _judging(settings, judge, list(GRID_PARTS), graphs, {"grid": "grid"})


def further_findings(settings: Settings, measures: Measures) -> Measures:
    # The findings are part of the default target, and must not add an experiment to it.
    on_request = [runs_measure(name) for name, e in settings.experiments.items() if not e.always]
    names = [name for name in further.READERS if name in measures and name not in on_request]
    tables = {name: settings.paths.measure(name) for name in names}
    measure = Measure(further.further_findings, {"tables": tables}, [*tables.values()])
    return {"further_findings": measure} if names else {}


def sensitivities(settings: Settings) -> Measures:
    """How findings change with ALS, the share of harm, and the size of a news graph."""
    found: Measures = {}
    versions = [derived for name in settings.als_sensitivity for derived in settings.versions(name)]
    if graphs := graphs_of(settings, versions):
        runs = recipes(settings)["als_sensitivity"].on([graph.stored for graph in graphs])
        judging = _judging(settings, judge, ["1a"], graphs, {"halving": "als_sensitivity"})
        found |= {"als_sensitivity": runs, "by_als": judging}
    if harm := settings.harm_sweep:
        graphs = graphs_of(
            settings, settings.harm_sweep_datasets() + settings.versions(harm.dataset)
        )
        found |= _sweep(settings, "by_harm", sweeps.BY_HARM, graphs, [])
    if size := settings.size_sweep:
        graphs = graphs_of(
            settings, settings.size_sweep_datasets() + settings.versions(size.dataset)
        )
        topics = [name for name in settings.playing(*NEWS_ROLES) if name != size.dataset]
        found |= _sweep(settings, "by_size", sweeps.BY_SIZE, graphs, as_listed(settings, topics))
    return found


def _sweep(
    settings: Settings,
    name: str,
    parts: list[str],
    graphs: list[JudgedGraph],
    beside: list[JudgedGraph],
) -> Measures:
    if not graphs:
        return {}
    swept, graphs = sorted({graph.dataset for graph in graphs}), graphs + beside
    sizes = recipes(settings)["safety"].on([graph.stored for graph in graphs])
    evidence = _evidence(settings, parts, graphs) | {"safety": sizes}
    tables = {table: f"{table}_{name}" for table in evidence}
    judging = _judging(settings, sweeps.sweep, parts, graphs, tables, swept=swept)
    return {tables[table]: measure for table, measure in evidence.items()} | {name: judging}


def _evidence(settings: Settings, parts: list[str], graphs: list[JudgedGraph]) -> Measures:
    """Each recipe that these parts read, on the graphs that they are judged on."""
    by_name = recipes(settings, draws(graphs)) | {
        "timing_by_quality": Recipe([], partial(timed, settings, timing.QUALITY_ENDS)),
    }
    wanted: dict[str, dict[str, None]] = {}
    kinds = {graph.stored: graph.kind for graph in graphs}
    for part in map(ALL_PARTS.__getitem__, parts):
        stored = [name for case in part.scope(graphs) for name in case.stored]
        for table in part.tables:
            fitting = (name for name in stored if _fits(table, kinds[name]))
            wanted.setdefault(table, {}).update(dict.fromkeys(fitting))
    return {table: by_name[table].on(list(names)) for table, names in wanted.items() if names}


def _fits(table: str, kind: str) -> bool:
    """Part 8b reads one table of news graphs and one of video graphs."""
    return {"news": "news", "halving": "video"}.get(table, kind) == kind


def _judging(
    settings: Settings,
    rows: Rows,
    parts: list[str],
    graphs: list[JudgedGraph],
    tables: dict[str, str],
    **arguments: Any,
) -> Measure:
    """`tables` gives the measure that stands for each table that the parts name."""
    files = {table: settings.paths.measure(name) for table, name in tables.items()}
    arguments |= {"parts": parts, "graphs": graphs, "tables": files}
    return Measure(rows, arguments, [*files.values()])
