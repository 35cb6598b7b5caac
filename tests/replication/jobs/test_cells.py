"""Cells, made in batches and alone."""

import json

import numpy as np
import pandas as pd
import pytest

import gamine

FOLDER = "results/miniature/cells/small/gamine"
CELL = f"{FOLDER}/d5_alpha0.05_skewed_B2_q0.95.json"


def changed(project, *arguments):
    before = project.cell_times()
    project.run(*arguments)
    after = project.cell_times()
    return {path.name for path in after if after[path] != before.get(path)}


def test_a_cell_is_made_or_forced_alone_with_the_bytes_of_its_batch(moved):
    path = moved.folder / CELL
    batched = path.read_bytes()
    assert changed(moved, CELL, "--force") == {path.name}
    assert path.read_bytes() == batched
    path.unlink()
    assert changed(moved, CELL) == {path.name}
    assert path.read_bytes() == batched
    assert moved.planned("all", CELL) == {}


def test_a_deleted_cell_comes_back_when_a_job_needs_it(moved):
    (moved.folder / CELL).unlink()
    assert changed(moved, "measure_quality_thresholds", "--force") == {CELL.rpartition("/")[2]}


def test_a_grid_computes_only_the_cells_that_it_lacks(moved):
    grid = "grid={datasets: [small], d: [5], alpha: [0.05, 1e-5], quality: [0], costs: [B2]}"
    assert moved.planned("grid", "--config", grid) == dict.fromkeys(
        ("cells", "measure", "judge", "figure", "grid_verdict", "grid"), 1
    )
    assert changed(moved, "grid", "--config", grid) == {
        f"d5_alpha1e-05_{shape}_B2_q0.0.json" for shape in ("uniform", "skewed")
    }
    assert len(pd.read_csv(moved.folder / "results/miniature/grid.csv")) == 4
    judged = pd.read_csv(moved.folder / "results/miniature/grid_findings.csv")
    assert dict(zip(judged.part, judged.settings, strict=True)) == {"6b-grid": 2, "6c-grid": 2}
    assert (moved.folder / "figures/miniature/fig33_grid_effects.png").exists()


def test_no_cell_outlives_its_settings(moved):
    """Batches overwrite cells behind the back of Snakemake's record of the rule `cell`."""
    other = CELL.replace("q0.95", "q0.9")
    moved.run(CELL, "--force")
    moved.run("fig02", "--config", "budget=3")
    assert json.loads((moved.folder / CELL).read_text())["budget"] == 3
    # Its cells were in the batches that have just run.
    assert moved.planned("fig21", "--config", "budget=3") == {"measure": 1, "fig21": 1}
    moved.run(other)
    moved.run(CELL)
    assert json.loads((moved.folder / CELL).read_text())["budget"] == 6
    assert moved.planned("fig02")["cells"] > 0


def test_a_dataset_with_new_arrays_and_the_old_record_reruns_its_cells(moved):
    path = moved.folder / "data/miniature/datasets/small/costs.npy"
    np.save(path, 1 - np.load(path))
    assert moved.planned(CELL) == {"cell_settings": 1, "cell": 1}


def test_other_spellings_are_links_to_the_one_file(moved):
    scores = "results/miniature/scores/small/mms-{}/d5_alpha0.05_uniform_B1_q0.5_mu{}.csv"
    spellings = {
        f"{FOLDER}/d5_alpha0.050_skewed_B2_q0.json": CELL.replace("q0.95", "q0.0"),
        scores.format(1, 1): scores.format(1.0, 1.0),
    }
    moved.run(*spellings)
    for spelt, usual in spellings.items():
        assert (moved.folder / spelt).resolve() == (moved.folder / usual).resolve()
    table = pd.read_csv(moved.folder / scores.format(1, 1))
    assert list(table) == ["step", "exposure", "max_segregation", "total_segregation"]


def test_a_killed_run_keeps_its_cells_and_goes_on_to_the_numbers_of_the_library(project, example):
    preset = "workflow/presets/prepared.yaml"
    grid = ("--config", "grid={d: [3, 4, 5], shape: [uniform], quality: [0, 0.9, 0.95]}")
    project.kill_when(lambda: len(project.cell_times()) > 1, "grid", *grid, preset=preset)
    kept = project.cell_times()
    project.run("grid", *grid, preset=preset)
    assert kept.items() < project.cell_times().items()
    table = pd.read_csv(project.folder / "results/prepared/grid.csv")
    edges, costs, relevance = (
        pd.read_csv(f"{name}.csv") for name in ("edges", "costs", "relevance")
    )
    result = gamine.rewire(edges, costs, 20, relevance=relevance, quality=0.95)
    found = table.query("d == 5 and alpha == 0.05 and quality == 0.95").final_exposure.item()
    assert found == pytest.approx(result.final_exposure)
