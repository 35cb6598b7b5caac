"""A preset's jobs from the cells on: what each reads and writes, and the step that does it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gamine.options import SearchOptions
from gamine.replication.catalogue.measures import Measure
from gamine.replication.catalogue.outputs import FIGURES, TABLES, Output
from gamine.replication.catalogue.selection import possible_measures, possible_outputs
from gamine.replication.experiments.cell import Cell
from gamine.replication.experiments.curves import write_grid
from gamine.replication.experiments.methods import method_named, own_method
from gamine.replication.experiments.run import run_cells
from gamine.replication.experiments.saved import save_table
from gamine.replication.figures.render import render_figure
from gamine.replication.figures.typeset import render_table
from gamine.replication.jobs.bundles import Batch, batches
from gamine.replication.jobs.recipe import Step, step
from gamine.replication.pages.docs import write_docs
from gamine.replication.pages.index import Exhibit, write_index
from gamine.replication.pages.overview import Run
from gamine.replication.pages.verdict import write_verdict
from gamine.replication.presets.settings import Settings


@dataclass(frozen=True)
class Job:
    name: str  # the short target, and the log's name
    rule: str
    inputs: list[Path]
    outputs: list[Path]
    step: Step
    labels: dict[str, str] = field(default_factory=dict)  # in Snakemake's report


class Plan:
    def __init__(self, settings: Settings, arguments: Sequence[str] = ()) -> None:
        """`arguments` are those that choose this preset, for the commands on its page."""
        self.settings, self.paths = settings, settings.paths
        wanted = possible_measures(settings)
        grid = wanted["grid"].cells
        others = (cell for name, one in wanted.items() if name != "grid" for cell in one.cells)
        for_grid, for_figures = batches("grid", grid), batches("figures", others)
        self.batches = for_grid | for_figures
        by_grid, by_figures = self._receipts(for_grid), self._receipts(for_figures)
        self.measures = {
            name: self._measure(name, measure, by_grid if name == "grid" else by_figures)
            for name, measure in wanted.items()
        }
        self._outputs = possible_outputs(settings, wanted)
        self.figures = {o.stem: self._output(o) for o in self._outputs if o.is_figure}
        self.tables = {o.stem: self._output(o) for o in self._outputs if not o.is_figure}
        self._run = Run(settings.preset, settings.budget, self.gaps())
        self.grid_verdict = self._verdict(["grid_findings"], "grid.md", "grid_findings.csv")
        self.verdict = self._verdict(self._findings(), "replication.md", "findings.csv")
        self.grid, self.page = self._grid(grid), self._page(list(arguments))

    def default_targets(self) -> list[Path]:
        """The page reads every output that it shows."""
        jobs = [self.page, *[self.grid] * self.settings.with_grid]
        return [*self.page.inputs, *(path for job in jobs for path in job.outputs)]

    def gaps(self) -> list[str]:
        """For a preset that skips missing data: the files that it lacks, and what that costs."""
        settings = self.settings
        if not (missing := settings.missing_files() if settings.skip_missing else {}):
            return []
        lines = [f"{file}{f': {hint}' * bool(hint)}" for file, hint in missing.items()]
        usable = settings.usable(settings.datasets)
        skipped = [name for name in settings.roles.values() if name not in usable]
        lines += [f"Datasets left out of all outputs: {', '.join(skipped)}"] * bool(skipped)
        unmade = [o.name for o in (*FIGURES, *TABLES) if not o.possible_with(self.measures)]
        return lines + [f"Outputs not made: {', '.join(unmade)}"] * bool(unmade)

    def lone_step(self, cell: Cell) -> Step:
        return self.cell_step(cell.dataset, cell.algorithm, [cell])

    def batch_step(self, batch: Batch) -> Step:
        since = self.paths.cell_settings(batch.dataset, batch.algorithm)
        return self.cell_step(batch.dataset, batch.algorithm, self.batches[batch], since)

    def batch_files(self, batch: Batch) -> list[Path]:
        return [self.paths.cell(cell.name) for cell in self.batches[batch]]

    def cell_step(
        self, dataset: str, algorithm: str, runs: Sequence[Cell] = (), since: Path | None = None
    ) -> Step:
        """Without runs, it stands for what all cells of this dataset and algorithm depend on."""
        settings, paths = self.settings, self.paths
        options = SearchOptions(
            budget=settings.budget, recheck=settings.recheck, seed=settings.seed
        )
        if own := settings.methods.get(algorithm):
            method = own_method(own, options, settings.discount)
        else:
            method = method_named(algorithm, options, settings.discount)
        return step(
            run_cells,
            method,
            paths.datasets / dataset,
            [(cell, paths.cell(cell.name)) for cell in runs],
            since,
        )

    def docs_step(self, template: Path, page: Path) -> Step:
        measures = {name: job.outputs[0] for name, job in self.measures.items()}
        pictures = {job.name: job.outputs[0] for job in self.figures.values()}
        return step(write_docs, template, self._run, self.verdict.inputs, measures, pictures, page)

    def _receipts(self, packed: dict[Batch, list[Cell]]) -> dict[Cell, Path]:
        return {cell: self.paths.receipt(*batch) for batch, own in packed.items() for cell in own}

    def _measure(self, name: str, measure: Measure, receipts: dict[Cell, Path]) -> Job:
        inputs = [*measure.files, *sorted({receipts[cell] for cell in measure.cells})]
        table = self.paths.measure(name)
        saving = step(save_table, measure.rows, table)
        return Job(f"measure_{name}", measure.rule, inputs, [table], saving)

    def _output(self, output: Output) -> Job:
        tables = [self.paths.measure(name) for name in output.measures.split()]
        labels = {"number": output.target, "title": output.title}
        if output.is_figure:
            files = self.paths.figure(output.stem)
            drawing = step(
                render_figure, output.function, tables, caption=output.caption, outputs=files
            )
            return Job(output.target, "figure", tables, files, drawing, labels)
        files, roles = self.paths.table(output.stem), self.settings.role_of
        typesetting = step(
            render_table, output.function, tables, roles, caption=output.caption, outputs=files
        )
        return Job(output.target, "table", tables, files, typesetting, labels)

    def _findings(self) -> list[str]:
        return ["findings"] * self.settings.complete + ["grid_findings"] * self.settings.with_grid

    def _verdict(self, findings: list[str], *names: str) -> Job:
        tables = [self.paths.measure(name) for name in findings]
        files = [self.paths.results / name for name in names]
        writing = step(write_verdict, self._run, tables, *files)
        return Job("verdict", "verdict", tables, files, writing)

    def _grid(self, cells: Sequence[Cell]) -> Job:
        table, runs = self.paths.results / "grid.csv", [self.paths.cell(c.name) for c in cells]
        (figure,) = (self.figures[o.stem] for o in self._outputs if o.measures == "grid")
        inputs = [*self.measures["grid"].inputs, *figure.outputs, *self.grid_verdict.outputs]
        return Job("grid", "grid", inputs, [table], step(write_grid, runs, table))

    def _page(self, arguments: list[str]) -> Job:
        shown = [o for o in self._outputs if self.settings.with_grid or o.measures != "grid"]
        if not self.settings.complete:
            shown = [
                o
                for o in shown
                if o.name in ("fig02", "fig03") or o.measures == "grid" or o.dataset
            ]
        jobs = [(self.figures | self.tables)[output.stem] for output in shown]
        exhibits = [
            Exhibit(o.target, o.heading, o.caption, o.paper, o.function, job.inputs, job.outputs)
            for o, job in zip(shown, jobs, strict=True)
        ]
        findings, page = self.verdict.inputs, self.paths.results / "index.html"
        roles = self.settings.role_of
        writing = step(write_index, self._run, findings, exhibits, roles, arguments, page)
        inputs = [path for job in (*jobs, self.verdict) for path in (*job.inputs, *job.outputs)]
        return Job("page", "page", list(dict.fromkeys(inputs)), [page], writing)
