"""What release 0.1.0 stored from the simulated example still opens. Never renew these files."""

import shutil
from pathlib import Path

import pytest

from gamine.io.records import read_record
from gamine.replication.cells.stored import read_cell
from gamine.replication.measures.curves import exposure_curves
from gamine.replication.measures.saved import load_table

SAMPLE = Path(__file__).parents[1] / "format-1"
PRESET = "workflow/presets/prepared.yaml"
CELL = "results/prepared/cells/example/gamine/d5_alpha0.05_uniform_harm_q0.95.json"


def test_a_result_folder_gives_a_report(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(shutil.copytree(SAMPLE / "rewired", tmp_path / "rewired"))
    cli("report .")
    assert "299.42" in Path("report.html").read_text()


def test_a_stored_cell_gives_the_stored_measure():
    (curve,) = exposure_curves([read_cell(SAMPLE / CELL, 20)])
    stored = load_table(SAMPLE / "results/prepared/measures/quality_thresholds.parquet")
    assert stored.query("shape == 'uniform' and quality == 0.95").left.tolist() == list(curve.left)


def adopt_the_sample(project):
    project.preset = PRESET
    for name in ("data", "results"):
        shutil.copytree(SAMPLE / name, project.folder / name)
    project.follow_advice(project.run(succeeds=False), "--touch")


def test_the_workflow_builds_on_stored_datasets_cells_and_measures(project):
    adopt_the_sample(project)
    scores = CELL.replace("cells", "scores").replace(".json", "_mu1.0.csv")
    said = project.run("fig02", scores)
    assert "2 of 2 steps" in said
    assert project.cells_made_by(CELL, "--force") == {Path(CELL).name}
    stored, remade = (read_record(folder / CELL) for folder in (SAMPLE, project.folder))
    assert remade["steps"].pop("exposure") == pytest.approx(stored["steps"].pop("exposure"))
    assert remade["steps"] == stored["steps"]
    assert remade.keys() == stored.keys() | {
        "relative_to",
        "edges",
        "weighted",
        "lists_below_quality",
    }


def test_an_adopted_cell_is_kept_beside_new_ones(project):
    adopt_the_sample(project)
    assert len(project.cells_made_by(CELL, CELL.replace("q0.95", "q0.8"))) == 1
    assert project.planned(CELL) == {}
    assert (project.folder / CELL).read_bytes() == (SAMPLE / CELL).read_bytes()
