"""A preset's jobs from the cells on: what each reads and writes, and the step that does it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gamine.experiments.cell import Cell, cells
from gamine.experiments.curves import write_grid
from gamine.experiments.run import run_cells
from gamine.experiments.saved import save_table
from gamine.experiments.verdict import write_verdicts
from gamine.figures.render import render_figure
from gamine.figures.typeset import render_table
from gamine.options import Options
from gamine.plan.batches import Batch, batches
from gamine.plan.measures import Measure, measures
from gamine.plan.methods import method_named
from gamine.plan.outputs import FIGURES, TABLES, Output
from gamine.plan.settings import Settings
from gamine.plan.step import Step, step


@dataclass(frozen=True)
class Job:
    name: str  # the short target, and the log's name
    inputs: list[Path]
    outputs: list[Path]
    step: Step
    timed: bool = False
    labels: dict[str, str] = field(default_factory=dict)  # in Snakemake's report


def grid_cells(settings: Settings) -> list[Cell]:
    grid = settings.grid
    axes = grid.model_dump(include={"d", "alpha", "shape", "quality"})
    names = grid.datasets or settings.roles.values() or settings.datasets
    return [
        cell
        for name in settings.usable(dict.fromkeys(names))
        for cell in cells(
            [name],
            algorithm=grid.algorithms,
            cost=grid.costs or settings.cost_functions(name),
            **axes,
        )
    ]


class Plan:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.paths = settings, settings.paths
        wanted, grid = measures(settings), grid_cells(settings)
        for_grid = batches("grid", grid)
        for_figures = batches("figures", (cell for one in wanted.values() for cell in one.cells))
        self.batches = for_grid | for_figures
        self._receipts = {
            cell: self.paths.receipt(*batch) for batch, own in for_figures.items() for cell in own
        }
        self.measures = {name: self._measure(name, measure) for name, measure in wanted.items()}
        self.figures, self.tables = (
            {o.stem: self._output(o) for o in outputs if o.possible_with(wanted)}
            for outputs in (FIGURES, TABLES)
        )
        table, runs = self.paths.results / "grid.csv", [self.paths.cell(cell.name) for cell in grid]
        receipts = [self.paths.receipt(*batch) for batch in for_grid]
        self.grid = Job("grid", receipts, [table], step(write_grid, runs, table))
        self.verdict = self._verdict()

    def default_targets(self) -> list[Path]:
        """Every output of the paper; with fewer than five roles, the grid and Figure 2."""
        jobs = [*self.figures.values(), *self.tables.values(), self.verdict]
        if not self.settings.complete:
            jobs = [self.grid, *(job for job in jobs if job.name == "fig02")]
        return [path for job in jobs for path in job.outputs]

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
        options = Options(budget=settings.budget, recheck=settings.recheck, seed=settings.seed)
        return step(
            run_cells,
            method_named(algorithm, options, settings.discount),
            paths.datasets / dataset,
            [(cell, paths.cell(cell.name)) for cell in runs],
            since,
        )

    def _measure(self, name: str, measure: Measure) -> Job:
        inputs = [*measure.files, *sorted({self._receipts[cell] for cell in measure.cells})]
        table = self.paths.measure(name)
        saving = step(save_table, measure.rows, table)
        return Job(f"measure_{name}", inputs, [table], saving, measure.timed)

    def _output(self, output: Output) -> Job:
        tables = [self.paths.measure(name) for name in output.measures.split()]
        files = (self.paths.figure if output.is_figure else self.paths.table)(output.stem)
        render = render_figure if output.is_figure else render_table
        rendering = step(render, output.function, tables, caption=output.caption, outputs=files)
        labels = {"number": output.name, "title": output.title}
        return Job(output.name, tables, files, rendering, labels=labels)

    def _verdict(self) -> Job:
        tables = {name: self.paths.measure(name) for name in self.measures}
        page, settings = self.paths.results / "replication.md", self.settings
        judging = step(write_verdicts, settings.preset, tables, settings.budget, self.gaps(), page)
        return Job("verdict", list(tables.values()), [page], judging)
