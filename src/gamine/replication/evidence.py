"""Work out which parts of claims a job is to judge, on which graphs, and from which measures."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from gamine.replication.judging.criterion import Check
from gamine.replication.judging.scopes import JudgedGraph
from gamine.replication.presets.settings import Settings
from gamine.replication.study import Inputs, Lack, Measure, MeasureJob, Part, PerDataset, Request

Evidence = Mapping[Measure, MeasureJob]  # the job that supplies each measure that the parts read


def from_the_figures(settings: Settings, parts: Iterable[Part]) -> Evidence:
    """Return the measures as the figures have them, without those that the preset lacks."""
    evidence = {}
    for measure in dict.fromkeys(measure for part in parts for measure in part.measures):
        with suppress(Lack):
            evidence[measure] = measure.job(settings)
    return evidence


def from_every_graph(
    settings: Settings, parts: Sequence[Part], graphs: list[JudgedGraph], ending: str
) -> Evidence:
    """Return the measures, taken on every graph and seed in the scopes of the parts.

    They are stored under names with this `ending`. A measure without roles has data of its own, so
    the one that the figures use serves here too.
    """
    kinds, seeds = {graph.stored: graph.kind for graph in graphs}, defaultdict(list)
    for graph in graphs:
        seeds[graph.stored].append(graph.seed)
    wanted: dict[PerDataset, list[str]] = defaultdict(list)
    for part in parts:
        in_scope = [dataset for case in part.scope(graphs) for dataset in case.stored]
        for measure in part.measures:
            if isinstance(measure, PerDataset) and measure.roles:
                wanted[measure] += [name for name in in_scope if measure.kind in ("", kinds[name])]
    evidence = dict(from_the_figures(settings, parts))
    for measure, datasets in wanted.items():
        evidence.pop(measure, None)
        with suppress(Lack):
            request = Request(settings, datasets, seeds)
            evidence[measure] = measure.on(request, f"{measure.name}_{ending}")
    return evidence


def to_judge(
    settings: Settings,
    parts: Iterable[Part],
    graphs: list[JudgedGraph],
    evidence: Evidence,
    facts: MeasureJob | None = None,
) -> Inputs:
    """Return the inputs of `judging.findings.judge`, for the parts that have their evidence."""
    parts = [part for part in parts if all(measure in evidence for measure in part.measures)]
    files = {measure: settings.paths.measure(job.name) for measure, job in evidence.items()}
    checks = [check_of(part, [files[m] for m in part.measures], graphs) for part in parts]
    read = dict.fromkeys(measure for part in parts for measure in part.measures)
    return Inputs(
        {"checks": checks} | ({"facts": settings.paths.measure(facts.name)} if facts else {}),
        measures=[*(evidence[measure] for measure in read), *filter(None, [facts])],
        modules=[part.values.module for part in parts],
    )


def check_of(part: Part, tables: list[Path], graphs: list[JudgedGraph]) -> Check:
    """Describe a part for the job that judges it, on these graphs and from these files."""
    cases = part.scope(graphs)
    return Check(
        part.name,
        part.claim,
        part.values,
        part.criterion,
        tables,
        part.rows,
        cases,
        part.timed,
        part.premises,
    )
