"""Where a preset's files go. A name may be a Snakemake wildcard, such as "{dataset}"."""

from dataclasses import dataclass
from pathlib import Path

PUBLISHED = "published"  # the preset whose results are in the repository
LATEX_ENDINGS = (".tex", "_tabular.tex")  # of a float with its caption, and of the bare table


@dataclass(frozen=True)
class Paths:
    preset: str
    measured_by: str = ""  # another preset, if the measures are read from its folder

    @property
    def data(self) -> Path:
        return Path("data", self.preset)

    @property
    def results(self) -> Path:
        return Path("results", self.preset)

    @property
    def figures(self) -> Path:
        return Path("figures", self.preset)

    @property
    def folders(self) -> list[Path]:
        return [self.data, self.results, self.figures]

    @property
    def stamp(self) -> Path:
        return Path(".snakemake/gamine", self.preset, "stamp")

    @property
    def token(self) -> Path:
        return self.stamp.with_name("token")

    def token_in(self, folder: Path) -> Path:
        return folder / ".token"

    @property
    def cell_settings(self) -> Path:
        return self.results / "cell_settings.json"

    def method(self, name: str) -> Path:
        return self.results / "methods" / f"{name}.json"

    @property
    def datasets(self) -> Path:
        return self.data / "datasets"

    def raw(self, name: str) -> Path:
        return self.data / "raw" / name

    @property
    def page(self) -> Path:
        return self.results / "index.html"

    @property
    def run_record(self) -> Path:
        return self.results / "run.json"

    def item_files(self, name: str) -> list[Path]:
        return [self.datasets / name / n for n in ("dataset.json", "items.parquet", "costs.npy")]

    def relevance_files(self, name: str) -> list[Path]:
        return [self.datasets / name / f"{n}.npy" for n in ("offsets", "candidates", "scores")]

    def dataset_files(self, name: str) -> list[Path]:
        return self.item_files(name) + self.relevance_files(name)

    def list_files(self, name: str) -> list[Path]:
        """Return the further files of a prepared dataset: its lists, and last their weights."""
        return [self.datasets / name / f"list_{n}.npy" for n in ("offsets", "targets", "weights")]

    def start_file(self, name: str) -> Path:
        return self.datasets / name / "start.npy"

    def export(self, name: str, d: str) -> list[Path]:
        files = ("edges.csv", "costs.csv", "relevance.parquet", "start.csv")
        return [self.data / "exports" / name / f"d{d}" / file for file in files]

    def synthetic(self, model: str, size: int | str) -> Path:
        return self.data / "synthetic" / f"{model}-{size}.npz"

    def cell(self, name: str) -> Path:
        return self.results / "cells" / f"{name}.json"

    def scores(self, name: str, threshold: float | str) -> Path:
        return self.results / "scores" / f"{name}_mu{threshold}.csv"

    def verdicts(self) -> list[Path]:
        latex = (self.results / f"verdicts{end}" for end in LATEX_ENDINGS)
        return [self.results / "replication.md", self.results / "findings.csv", *latex]

    @property
    def grid(self) -> Path:
        return Path("results", self.measured_by or self.preset, "grid.csv")

    def grid_verdicts(self) -> list[Path]:
        return [self.results / "grid.md", self.results / "grid_findings.csv"]

    def measure(self, name: str) -> Path:
        return Path("results", self.measured_by or self.preset, "measures", f"{name}.parquet")

    def figure(self, stem: str) -> list[Path]:
        return [self.figures / f"{stem}.{suffix}" for suffix in ("png", "pdf", "csv")]

    def table(self, stem: str) -> list[Path]:
        return [self.results / "tables" / f"{stem}{end}" for end in (".csv", *LATEX_ENDINGS)]

    def experiment(self, name: str) -> Path:
        return self.results / "experiments" / name

    def standings(self, experiment: str, stem: str) -> list[Path]:
        return [
            self.experiment(experiment) / f"{stem}{end}" for end in (".csv", ".md", *LATEX_ENDINGS)
        ]

    def log(self, name: str) -> Path:
        return self.results / "logs" / f"{name}.log"

    @property
    def benchmarks(self) -> Path:
        return self.results / "benchmarks"

    def benchmark(self, name: str) -> Path:
        return self.benchmarks / f"{name}.tsv"
