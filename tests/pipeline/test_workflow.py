import subprocess
from pathlib import Path

import pandas as pd
import pytest
import yaml

import gamine
from gamine.errors import InputError
from gamine.experiments.cell import cells
from gamine.experiments.imports import source_files
from gamine.experiments.measures import grid_axes
from gamine.experiments.settings import load_settings

ROOT = Path(__file__).parents[2]
CELL = "results/miniature/cells/small/gamine/d5_alpha0.05_skewed_B2_q0.95.json"


def settings(preset=None, /, **overrides):
    chosen = (
        yaml.safe_load((ROOT / f"workflow/presets/{preset}.yaml").read_bytes()) if preset else {}
    )
    return load_settings(yaml.safe_load((ROOT / "config.yaml").read_bytes()), chosen | overrides)


def test_a_second_run_does_nothing(finished):
    assert (
        finished.folder / "figures/miniature/fig02_quality_thresholds.pdf"
    ).stat().st_size > 5000
    assert "Nothing to be done" in finished.run("fig02", "fig27", "fig13", "table10")


def test_a_deleted_cell_is_one_job_with_the_same_numbers(finished):
    before = (finished.folder / CELL).read_bytes()
    (finished.folder / CELL).unlink()
    assert "1 of 1 steps" in finished.run(CELL)
    assert (finished.folder / CELL).read_bytes() == before


def test_a_new_grid_builds_no_data_again(finished):
    grid = "grid={datasets: [capitol], d: [5], alpha: [0.3, 1e-5], quality: [0], costs: [B1]}"
    assert finished.planned("grid", "--config", grid) == {"cell": 4, "grid": 1}


def test_a_changed_setting_reruns_what_it_affects(finished):
    assert finished.planned(CELL, "--config", "discount=rank") == {"cell": 1}
    assert finished.planned("fig13", "--config", "seed=1")["synthetic"] == 2
    preset = (finished.folder / "miniature.yaml").read_text()
    (finished.folder / "other.yaml").write_text(preset.replace("factors: 8", "factors: 9"))
    assert finished.planned(CELL, preset="other.yaml") == {"dataset_small": 1, "cell": 1}


def test_each_stage_depends_on_its_own_code_alone():
    def folders(module):
        return {path.parent.name for path in source_files(f"gamine.{module}")}

    assert {"kernels", "model", "algorithms"} <= folders("experiments.run")
    assert "figures" not in folders("experiments.run")
    assert not {"algorithms", "kernels", "model"} & folders("datasets.embedding")
    for module in ("datasets.corpus", "datasets.video", "datasets.news", "figures.render"):
        assert "algorithms" not in folders(module)


def test_a_killed_run_goes_on_to_the_numbers_of_the_library(project, example):
    project.kill_after("4 of 15 steps", "workflow/presets/prepared.yaml")
    project.run(preset="workflow/presets/prepared.yaml")
    grid = pd.read_csv(project.folder / "results/prepared/grid.csv", index_col="quality")
    edges, costs, relevance = (
        pd.read_csv(f"{name}.csv") for name in ("edges", "costs", "relevance")
    )
    result = gamine.rewire(edges, costs, 20, relevance=relevance, quality=0.95)
    assert grid.final_exposure[0.95] == pytest.approx(result.final_exposure)
    assert (project.folder / "figures/prepared/fig02_quality_thresholds.png").exists()


def test_the_paper_preset_stops_at_once_without_its_files(project):
    said = project.run(preset="workflow/presets/paper.yaml", succeeds=False)
    assert "youtube-log.csv" in said
    assert "ask Ribeiro" in said
    assert not (project.folder / "data").exists()


def test_the_download_takes_the_pinned_commit(project):
    origin = project.folder / "host/owner/repository"
    origin.mkdir(parents=True)

    def git(*arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(
            ["git", *identity, *arguments], cwd=origin, text=True
        ).strip()

    git("init", "--quiet")
    for content in ("pinned", "later"):
        (origin / "file").write_text(content)
        git("add", "file")
        git("commit", "--quiet", "--message", content)

    def download(commit, succeeds):
        repository = {"name": "owner/repository", "commit": commit}
        preset = yaml.safe_load((project.folder / "miniature.yaml").read_bytes())
        preset["raw"]["web"] = {
            "kind": "public-news",
            "articles": repository,
            "outlets": repository,
        }
        preset["git_host"] = (project.folder / "host").as_uri()
        (project.folder / "local.yaml").write_text(yaml.safe_dump(preset))
        return project.run("download_1", preset="local.yaml", succeeds=succeeds)

    assert "mirror=DIR" in download("a" * 40, succeeds=False)
    download(git("rev-parse", "HEAD~"), succeeds=True)
    files = (project.folder / "data/miniature/upstream/owner/repository").glob("[!.]*")
    assert [file.read_text() for file in files] == ["pinned"]


@pytest.mark.parametrize(
    ("preset", "simulated"),
    [(None, True), ("paper-scale", True), ("public", False), ("paper", False)],
)
def test_presets_are_complete_and_know_what_is_simulated(preset, simulated):
    loaded = settings(preset)
    assert loaded.complete
    assert {spec.simulated for spec in loaded.datasets.values()} == {simulated}
    assert sum(len(cells(**axes)) for axes in grid_axes(loaded)) == 1800


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"budgett": 5}, "budgett: unknown key"),
        ({"grid": {"alpha": [0]}}, "grid.alpha.0"),
        ({"grid": {"algorithms": ["best"]}}, "grid.algorithms.0"),
        ({"roles": {"small_video": "absent"}}, "'absent' is not among the datasets"),
        ({"preset": "../up"}, "preset"),
        ({"datasets": {"a": {"kind": "news", "corpus": "articles"}}}, "preset: Field required"),
    ],
)
def test_an_invalid_configuration_is_explained(overrides, message):
    with pytest.raises(InputError, match=message):
        settings(**overrides)
