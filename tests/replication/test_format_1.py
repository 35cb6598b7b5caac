"""What release 0.1.0 stored from the simulated example still opens. Never renew these files."""

import os
import shutil
from pathlib import Path

import pytest

from gamine.io.records import read_record
from gamine.replication.experiments.curves import exposure_curves
from gamine.replication.experiments.saved import load_table

SAMPLE = Path(__file__).parents[1] / "format-1"
PRESET = "workflow/presets/prepared.yaml"
CELL = "results/prepared/cells/example/gamine/d5_alpha0.05_uniform_harm_q0.95.json"


def test_a_result_folder_gives_a_report(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(shutil.copytree(SAMPLE / "rewired", tmp_path / "rewired"))
    cli("report .")
    assert "299.42" in Path("report.html").read_text()


def test_a_stored_cell_gives_the_stored_measure():
    (curve,) = exposure_curves([SAMPLE / CELL])
    stored = load_table(SAMPLE / "results/prepared/measures/quality_thresholds.parquet")
    assert stored.query("shape == 'uniform' and quality == 0.95").left.tolist() == list(curve.left)


def copy_the_sample(project):
    project.preset = PRESET
    for name in ("data", "results"):
        shutil.copytree(SAMPLE / name, project.folder / name)
    # A checkout gives the files arbitrary dates, and Snakemake reruns what is older than its input.
    for path in project.folder.rglob("*"):
        os.utime(path, (1.5e9, 1.5e9))


def test_the_workflow_builds_on_stored_datasets_cells_and_measures(project):
    copy_the_sample(project)
    scores = CELL.replace("cells", "scores").replace(".json", "_mu1.0.csv")
    said = project.run("fig02", scores)
    assert "2 of 2 steps" in said
    assert "with no record of their origin" in said
    assert project.cells_made_by(CELL, "--force") == {Path(CELL).name}
    stored, remade = (read_record(folder / CELL) for folder in (SAMPLE, project.folder))
    assert remade["steps"].pop("exposure") == pytest.approx(stored["steps"].pop("exposure"))
    assert remade["steps"] == stored["steps"]
    assert remade.keys() == stored.keys() | {"relative_to"}


def test_touched_cells_are_kept_when_the_grid_is_forced(project):
    copy_the_sample(project)
    os.utime(project.folder / CELL, (1e9, 1e9))
    (project.folder / "workflow/scripts/prepared.py").touch()
    grid = ("grid", "--config", "grid={d: [5], alpha: [0.05], shape: [uniform], quality: [0.95]}")
    project.run("--touch", "--cores", "1", *grid)
    assert project.cells_made_by("--force", *grid) == set()
    assert (project.folder / CELL).read_bytes() == (SAMPLE / CELL).read_bytes()
    assert (project.folder / "results/prepared/grid.csv").exists()
