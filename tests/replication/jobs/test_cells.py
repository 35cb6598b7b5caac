"""Cells, made in bundles and alone."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gamine
from gamine.replication.cells.cell import cells
from gamine.replication.jobs.bundles import LARGEST, bundles

FOLDER = "results/miniature/cells/small/gamine"
CELL = f"{FOLDER}/d5_alpha0.05_skewed_B2_q0.95.json"
TINY_CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_skewed_harm_q0.95.json"


@given(st.integers(1, 12), st.integers(1, 150), st.sampled_from(["gamine", "refined"]))
def test_bundles_hold_each_cell_once_and_keep_graphs_together(graphs, per_graph, algorithm):
    wanted = cells("ab", algorithm=[algorithm], quality=range(per_graph), d=range(graphs))
    packed = list(bundles({"grid": wanted + wanted[:3]}).values())
    assert sorted(cell.name for each in packed for cell in each) == sorted(c.name for c in wanted)
    assert all(len({cell.dataset for cell in each}) == 1 for each in packed)
    if algorithm == "refined":
        assert len(packed) == len(wanted)
    elif per_graph <= LARGEST:
        assert len(packed) == 2 * -(-graphs // (LARGEST // per_graph))
        assert sum(len({cell.graph for cell in each}) for each in packed) == 2 * graphs
    else:
        assert max(map(len, packed)) == LARGEST


def test_only_the_figures_built_in_algorithms_share_a_bundle():
    methods = {"algorithm": ["gamine", "bl2", "mms-1.0", "mine", "yours"]}
    packed = bundles(
        {"figures": cells("ab", **methods), "grid": cells("a", d=[10], **methods)},
        {"mine": True, "yours": False},
    )
    held = [sorted({(c.dataset, c.d, c.algorithm) for c in each}) for each in packed.values()]
    assert [each for each in held if len(each) > 1] == [
        [(dataset, 5, name) for name in ("bl2", "gamine", "mms-1.0")] for dataset in "ab"
    ]
    assert len(held) == 2 * 3 + 5


def test_a_cell_is_made_or_forced_alone_with_the_bytes_of_its_bundle(tiny):
    path = tiny.folder / TINY_CELL
    bundled = path.read_bytes()
    assert tiny.cells_made_by(TINY_CELL, "--force") == {path.name}
    assert path.read_bytes() == bundled
    path.unlink()
    assert tiny.cells_made_by(TINY_CELL) == {path.name}
    assert path.read_bytes() == bundled
    assert tiny.planned("few", TINY_CELL) == {}
    assert tiny.planned("--forcerun", TINY_CELL)["cell"] == 1


def test_the_printed_command_makes_the_same_file(tiny):
    path = tiny.folder / TINY_CELL
    made = path.read_bytes()
    path.unlink()
    tiny.paste(tiny.with_real_python().run(TINY_CELL, "--dry-run", "--printshellcmds"))
    assert path.read_bytes() == made


def test_the_printed_command_shows_a_methods_traceback(tiny):
    (tiny.folder / "mine.py").write_text("def f(task):\n    raise KeyError('mistake')")
    config = ("--config", "methods={mine: {file: mine.py, function: f}}")
    said = tiny.run(TINY_CELL.replace("gamine", "mine"), "--dry-run", "--printshellcmds", *config)
    shown = tiny.paste(said, succeeds=False)
    assert 'mine.py", line 2, in f' in shown
    assert "KeyError: 'mistake'" in shown


def test_a_deleted_cell_comes_back_when_a_job_needs_it(tiny):
    (path := tiny.folder / TINY_CELL).unlink()
    assert path.name in tiny.cells_made_by("measure_quality_thresholds", "--force")


def test_a_grid_computes_only_the_cells_that_it_lacks(moved):
    grid = "grid={datasets: [small], d: [5], alpha: [0.05, 1e-5], quality: [0], costs: [B2]}"
    assert moved.planned("grid", "--config", grid) == dict.fromkeys(
        ("bundles", "measure_grid", "measure_grid_findings", "fig33", "grid_verdict", "grid"), 1
    )
    assert moved.cells_made_by("grid", "--config", grid) == {
        f"d5_alpha1e-05_{shape}_B2_q0.0.json" for shape in ("uniform", "skewed")
    }
    assert len(pd.read_csv(moved.folder / "results/miniature/grid.csv")) == 4
    judged = pd.read_csv(moved.folder / "results/miniature/grid_findings.csv")
    assert dict(zip(judged.part, judged.settings, strict=True)) == {"6b-grid": 2, "6c-grid": 2}
    assert (moved.folder / "figures/miniature/fig33_grid_effects.png").exists()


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


def test_a_killed_run_keeps_its_bundles_and_goes_on_to_the_numbers_of_the_library(project, example):
    project.preset = "workflow/presets/prepared.yaml"
    grid = "grid={algorithms: [gamine, bl2], d: [5], shape: [uniform], alpha: [0.05]}"
    arguments = ("grid", "--cores", "1", "--config", grid)
    logs = project.folder / "results/prepared/logs/cells"
    # Once a second bundle has begun, Snakemake has recorded the first as finished.
    with project.running_until(lambda: len(list(logs.glob("example*.log"))) > 1, *arguments):
        pass
    before = project.cell_times()
    project.run(*arguments, make=True)
    assert before.items() & project.cell_times().items()
    table = pd.read_csv(project.folder / "results/prepared/grid.csv")
    edges, costs, relevance = (
        pd.read_csv(f"{name}.csv") for name in ("edges", "costs", "relevance")
    )
    result = gamine.rewire(edges, costs, 20, relevance=relevance, quality=0.95)
    found = table.query("algorithm == 'gamine' and quality == 0.95")
    assert found.final_exposure.item() == pytest.approx(result.final_exposure)
