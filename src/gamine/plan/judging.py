"""The measures that judge claims, and the evidence that they read."""

from functools import partial
from typing import Any

from gamine.claims import sweeps
from gamine.claims.catalog import ALL_PARTS, GRID_PARTS, PARTS
from gamine.claims.findings import judge
from gamine.claims.scopes import Trial
from gamine.experiments import timing
from gamine.plan.measures import Experiment, Measure, Rows, experiments, timed
from gamine.plan.settings import NEWS_ROLES, Settings
from gamine.plan.trials import as_built, draws, judged_trials, trials_of

Measures = dict[str, Measure]


def findings(settings: Settings, figures: Measures) -> Measures:
    """`figures` are the measures behind the figures, which serve where they are all it takes."""
    trials = judged_trials(settings)
    own = _evidence(settings, list(PARTS), trials) if settings.trial_seeds else {}
    tables = {table: table for table in figures} | {table: f"{table}_trials" for table in own}
    parts = [name for name, part in PARTS.items() if set(part.tables.split()) <= set(tables)]
    read = {table: tables[table] for part in parts for table in PARTS[part].tables.split()}
    evidence = {tables[table]: measure for table, measure in own.items()}
    return evidence | {"findings": _judging(settings, judge, parts, trials, read)}


def grid_findings(settings: Settings, datasets: list[str]) -> Measure:
    trials = as_built(settings, datasets)
    return _judging(settings, judge, list(GRID_PARTS), trials, {"grid": "grid"})


def sensitivities(settings: Settings) -> Measures:
    """How findings change with ALS, the share of harm, and the size of a news graph."""
    found: Measures = {}
    builds = [build for name in settings.als_sensitivity for build in settings.builds(name)]
    if trials := trials_of(settings, builds):
        runs = experiments(settings)["als_sensitivity"].on([trial.stored for trial in trials])
        judging = _judging(settings, judge, ["1a"], trials, {"halving": "als_sensitivity"})
        found |= {"als_sensitivity": runs, "by_als": judging}
    if harm := settings.harm_sweep:
        trials = trials_of(settings, settings.harm_builds() + settings.builds(harm.dataset))
        found |= _sweep(settings, "by_harm", sweeps.BY_HARM, trials, [])
    if size := settings.size_sweep:
        trials = trials_of(settings, settings.size_builds() + settings.builds(size.dataset))
        topics = [name for name in settings.playing(*NEWS_ROLES) if name != size.dataset]
        found |= _sweep(settings, "by_size", sweeps.BY_SIZE, trials, as_built(settings, topics))
    return found


def _sweep(
    settings: Settings, name: str, parts: list[str], trials: list[Trial], beside: list[Trial]
) -> Measures:
    if not trials:
        return {}
    swept, trials = sorted({trial.dataset for trial in trials}), trials + beside
    sizes = experiments(settings)["safety"].on([trial.stored for trial in trials])
    evidence = _evidence(settings, parts, trials) | {"safety": sizes}
    tables = {table: f"{table}_{name}" for table in evidence}
    judging = _judging(settings, sweeps.sweep, parts, trials, tables, swept)
    return {tables[table]: measure for table, measure in evidence.items()} | {name: judging}


def _evidence(settings: Settings, parts: list[str], trials: list[Trial]) -> Measures:
    """Each experiment that these parts read, on the graphs that they are judged on."""
    catalog = experiments(settings, draws(trials)) | {
        "timing": Experiment([], partial(timed, settings, timing.POWERS)),
        "timing_by_quality": Experiment([], partial(timed, settings, timing.QUALITY_ENDS)),
    }
    wanted: dict[str, dict[str, None]] = {}
    for part in map(ALL_PARTS.__getitem__, parts):
        stored = [name for case in part.scope(trials) for name in case.stored]
        for table in part.tables.split():
            fitting = (name for name in stored if _fits(settings, table, name))
            wanted.setdefault(table, {}).update(dict.fromkeys(fitting))
    return {table: catalog[table].on(list(names)) for table, names in wanted.items() if names}


def _fits(settings: Settings, table: str, dataset: str) -> bool:
    """Part 8b reads one table of news graphs and one of video graphs."""
    kind = settings.kind_of(dataset)
    return {"news": "news", "halving": "video"}.get(table, kind) == kind


def _judging(
    settings: Settings,
    rows: Rows,
    parts: list[str],
    trials: list[Trial],
    tables: dict[str, str],
    *arguments: Any,
) -> Measure:
    """`tables` gives the measure that stands for each table that the parts name."""
    files = {table: settings.paths.measure(name) for table, name in tables.items()}
    return Measure(partial(rows, parts, trials, files, *arguments), [*files.values()], rule="judge")
