"""A damaged result is named in one line, with a command that mends it."""

import re
import shutil

import pytest

CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.9.json"
GRID = "results/tiny/grid.csv"


def mend(project, file, *command):
    """Follow the advice with which the command fails, and run the command again."""
    said = project.run(*command, succeeds=False)
    assert re.search(rf"(?m)^Error: .*{re.escape(file)} cannot be used: .* run: snakemake ", said)
    assert "Traceback" not in said
    project.follow_advice(said, "--force ")
    project.run(*command)


@pytest.mark.parametrize("other", ["q0.5", "q0.9_r1"])
def test_a_cell_that_holds_another_is_refused(tiny, other):
    before = (tiny.folder / GRID).read_text()
    tiny.run(CELL.replace("q0.9", other))
    shutil.copy(tiny.folder / CELL.replace("q0.9", other), tiny.folder / CELL)
    mend(tiny, CELL, "grid")
    assert (tiny.folder / GRID).read_text() == before


@pytest.mark.parametrize(
    ("file", "target"),
    [
        ("results/miniature/measures/gadget.parquet", "fig10"),
        ("data/miniature/synthetic/SU-30.npz", "measure_synthetic_exposures"),
        (
            "data/miniature/corpora/articles/embeddings.npy",
            "data/miniature/datasets/virus/costs.npy",
        ),
        ("data/miniature/datasets/large/scores.npy", "measure_relevance"),
    ],
)
def test_a_file_that_is_cut_short_is_named(moved, file, target):
    whole = (moved.folder / file).read_bytes()
    (moved.folder / file).write_bytes(whole[: len(whole) // 2])
    mend(moved, file, target)
    assert (moved.folder / file).stat().st_size == len(whole)


def test_a_deleted_list_comes_back_when_a_cell_needs_it(tiny):
    before = (tiny.folder / CELL).read_text()
    (tiny.folder / "data/tiny/datasets/own/list_targets.npy").unlink()
    tiny.run(CELL, "--force")
    assert (tiny.folder / CELL).read_text() == before
