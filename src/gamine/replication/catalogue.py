"""Decide what a preset can make: its measures, figures, tables and findings, and what it lacks."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from gamine.errors import InputError
from gamine.replication import evidence
from gamine.replication.calls import Call
from gamine.replication.drawing.exhibit import Exhibit
from gamine.replication.presets.judged_graphs import judged_graphs
from gamine.replication.presets.loading import absent
from gamine.replication.presets.settings import Settings
from gamine.replication.studies import grid, leaderboard
from gamine.replication.studies.data import FACTS
from gamine.replication.studies.in_order import MEASURES, OUTPUTS, PARTS
from gamine.replication.study import (
    FromPreset,
    Inputs,
    Lack,
    Measure,
    MeasureJob,
    Output,
    PerDataset,
    Request,
    lack_of_roles,
)

ON_REQUEST = "It needs no dataset, and is made only if you name its target."


@dataclass
class Catalogue:
    """What a preset can make. In a preset that only redraws, the measures are the stored ones."""

    settings: Settings
    measures: dict[str, MeasureJob] = field(default_factory=dict)
    exhibits: list[Exhibit] = field(default_factory=list)
    shown: list[Exhibit] = field(default_factory=list)  # those that the default target makes
    experiments: dict[str, list[Exhibit]] = field(default_factory=dict)
    findings: list[Path] = field(default_factory=list)  # the measures behind the verdicts
    left_out: dict[str, str] = field(default_factory=dict)  # by target, with the reason
    # For the page, these are the headings of the figures and tables that it lacks, by reason.
    omissions: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    facts: Path | None = None  # the measure of what was read

    def add_measure(self, measure: Measure, dataset: str = "") -> Path:
        """Add the measure, or its copy for one dataset, and return its file. May raise `Lack`."""
        name = f"{measure.name}_on_{dataset}" if dataset else measure.name
        file = self.settings.paths.measure(name)
        if name in self.measures and self.measures[name].measure is measure:
            return file
        try:
            if dataset and isinstance(measure, PerDataset):
                self._add_job(measure.on(Request(self.settings, [dataset]), name))
            else:
                self._add_job(measure.job(self.settings))
            if self.settings.redraw and not file.exists():
                raise Lack(f"the stored measure {name}")
        except Lack as lack:
            self.leave_out(f"measure_{name}", lack)
            raise
        return file

    def _add_job(self, job: MeasureJob) -> None:
        if self.settings.redraw and not self.settings.paths.measure(job.name).exists():
            return
        if self.measures.setdefault(job.name, job).measure is not job.measure:
            raise InputError(f"two measures would be stored as {job.name!r}; rename one")
        for earlier in job.inputs.measures:
            self._add_job(earlier)

    def add_output(self, output: Output, dataset: str = "") -> None:
        """Add a figure or table, or its copy for one dataset, or else note what it lacks."""
        settings = self.settings
        try:
            if output.roles and not dataset and not settings.playing(*output.roles):
                raise lack_of_roles(output.roles)
            inputs = [self.add_measure(measure, dataset) for measure in output.measures]
        except Lack as lack:
            self.leave_out(f"{output.target}_{dataset}" if dataset else output.target, lack)
            if dataset or not (output.for_one_graph and settings.with_own_figures):
                self.omissions[f"It needs {lack}."].append(output.heading(dataset))
            return
        # What needs no data says nothing about a user's own, so only a whole replication has it.
        is_whole = settings.complete and not dataset
        for measure in (m for m in output.optional if m.needs_data or is_whole):
            with suppress(Lack):
                inputs.append(self.add_measure(measure, dataset))
        remarks = (remark for file in inputs for remark in self.measures[file.stem].inputs.remarks)
        exhibit = output.exhibit(settings.paths, inputs, dataset, [*dict.fromkeys(remarks)])
        self.exhibits.append(exhibit)
        if not (is_whole or any(measure.needs_data for measure in output.measures)):
            self.omissions[ON_REQUEST].append(f"{output.heading()} ({output.target})")
        elif output.shown(settings):
            self.shown.append(exhibit)

    def add_experiment(self, name: str) -> None:
        try:
            files = list(map(self.add_measure, leaderboard.measures_of(self.settings, name)))
        except Lack as lack:
            self.leave_out(name, lack)
            return
        self.experiments[name] = leaderboard.exhibits_of(self.settings, name, *files)
        self.exhibits += self.experiments[name]
        if self.settings.experiments[name].always:
            self.shown += self.experiments[name]

    def add_findings(self, measure: Measure, *, wanted: bool = True) -> None:
        """Add a measure of findings. If it is `wanted`, the default target's verdicts use it."""
        with suppress(Lack):
            file = self.add_measure(measure)
            self.findings += [file] if wanted else []

    def leave_out(self, target: str, lack: Lack) -> None:
        reason = f"it needs {lack}, which the preset {self.settings.preset!r} lacks"
        advice = self.settings.redraw and f"; the preset {self.settings.redraw!r} computes it"
        self.left_out[target] = reason + (advice or "")

    def behind(self, files: Iterable[Path]) -> dict[str, MeasureJob]:
        """Return the measures in these files, and all that they are computed from."""
        found, waiting = {}, [self.measures[file.stem] for file in files]
        while waiting:
            job = waiting.pop()
            found[job.name] = job
            waiting += job.inputs.measures
        return found


def catalogue_of(settings: Settings) -> Catalogue:
    """Decide what the preset can make, from what each study declares."""
    catalogue = Catalogue(settings)
    for measure in MEASURES:
        with suppress(Lack):
            catalogue.add_measure(measure)
    with suppress(Lack):
        catalogue.facts = catalogue.add_measure(FACTS)
    own = settings.usable(settings.with_own_figures)
    for dataset in ["", *own] if settings.roles else [*own, ""]:
        for output in (output for output in OUTPUTS if output.for_one_graph or not dataset):
            catalogue.add_output(output, dataset)
    for name in settings.experiments:
        catalogue.add_experiment(name)
    catalogue.add_findings(FINDINGS)
    catalogue.add_findings(grid.FINDINGS, wanted=settings.with_grid)
    catalogue.add_findings(_headlines(list(catalogue.measures.values())))
    _require_distinct([*catalogue.experiments, *(each["target"] for each in catalogue.exhibits)])
    return catalogue


def _to_judge(settings: Settings) -> Inputs:
    graphs = judged_graphs(settings)
    parts = [part for part in PARTS if part.needs_data or settings.complete]
    if settings.trial_seeds or set(settings.featured) != set(settings.role_of):
        measures = evidence.from_every_graph(settings, parts, graphs, "trials")
    else:
        measures = evidence.from_the_figures(settings, parts)
    return evidence.to_judge(settings, parts, graphs, measures, FACTS.job(settings))


FINDINGS = FromPreset("findings", Call("judging.findings:judge"), _to_judge)


def _headlines(jobs: Sequence[MeasureJob]) -> Measure:
    """Declare the measure of the headline numbers that belong to no claim."""
    # A copy of a measure for other datasets has a longer name, and adds no headlines.
    originals = [job for job in jobs if job.name == job.measure.name]
    finders = [(job, job.measure.headlines) for job in originals if job.measure.headlines]

    def inputs(settings: Settings) -> Inputs:
        if not finders:
            raise Lack("a measure with headline numbers")
        return Inputs(
            {"tables": [(settings.paths.measure(job.name), find) for job, find in finders]},
            measures=[job for job, _ in finders],
            modules=[find.module for _, find in finders],
        )

    return FromPreset("further_findings", Call("judging.headlines:headlines"), inputs)


def _require_distinct(targets: list[str]) -> None:
    if repeated := [target for target, count in Counter(targets).items() if count > 1]:
        raise InputError(
            f"experiments.{repeated[0]}: another target has that name, since each experiment's "
            "tables and figures are named after it; choose a new one"
        )


def gaps(catalogue: Catalogue) -> list[str]:
    """Return lines that say which files the preset goes without, and which outputs are lost."""
    settings = catalogue.settings
    if settings.redraw:
        lost = _lost(catalogue, settings.model_copy(update={"redraw": None}))
        return [f"Left out until their measures are stored: {', '.join(lost)}"] if lost else []
    if not settings.skip_missing or not (lines := absent(settings.given_files())):
        return []
    if skipped := [name for name in settings.roles.values() if not settings.usable([name])]:
        lines.append(f"Datasets left out of all outputs: {', '.join(skipped)}")
    if lost := _lost(catalogue, settings.model_copy(update={"skip_missing": False})):
        lines.append(f"Outputs not made: {', '.join(lost)}")
    return lines


def _lost(catalogue: Catalogue, ideal: Settings) -> list[str]:
    """List the outputs and experiments that the `ideal` preset, which lacks nothing, would add."""
    whole = catalogue_of(ideal)
    targets = [*(exhibit["target"] for exhibit in whole.shown), *whole.experiments]
    return [target for target in targets if target in catalogue.left_out]
