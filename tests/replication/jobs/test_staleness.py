"""No result outlives the files, settings or code that it was made from."""

import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from gamine.replication.datasets.specs import Video
from gamine.replication.datasets.video.log import filter_log
from gamine.replication.jobs.code import PACKAGE, STAGES, source_files, stage_of
from gamine.replication.jobs.recipe import recipe

CELL = "results/miniature/cells/small/gamine/d5_alpha0.05_skewed_B2_q0.95.json"
TINY_CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.9.json"
MEASURE = "results/tiny/measures/quality_thresholds.parquet"


def rewrite_with_an_old_date(path, change):
    change(pd.read_csv(path)).to_csv(path, index=False)
    os.utime(path, (1e9, 1e9))


def halve_the_costs(project):
    rewrite_with_an_old_date(project.folder / "costs.csv", lambda t: t.assign(cost=t.cost / 2))


def initial_exposures(project):
    return {path: json.loads(path.read_text())["initial_exposure"] for path in project.cell_times()}


def test_a_second_run_does_nothing_even_in_another_place(moved):
    said = moved.with_own_source().run("all", "fig02", "measure_graphs")
    assert "Nothing to be done" in said
    assert "Warning" not in said


def test_a_file_with_an_older_date_reruns_all_that_follows(tiny):
    before = initial_exposures(tiny)
    halve_the_costs(tiny)
    tiny.run()
    assert initial_exposures(tiny) == pytest.approx({path: f / 2 for path, f in before.items()})


def test_an_edit_inside_an_input_folder_reruns(tiny):
    rewrite_with_an_old_date(tiny.folder / "edges/edges.csv", lambda table: table[1:])
    assert tiny.planned(TINY_CELL) == {"prepared": 1, "cell": 1}


def test_a_copy_without_snakemakes_records_refuses_a_new_setting_and_says_how_to_go_on(
    tiny, tmp_path
):
    copy = tiny.copy(tmp_path / "copy", without=[".snakemake"])
    refusal = copy.run("--config", "budget=2", succeeds=False)
    assert "was made with other settings or files for the cells" in refusal
    copy.follow_advice(refusal)
    assert {json.loads(path.read_text())["budget"] for path in copy.cell_times()} == {2}


def test_a_partly_updated_copy_never_mixes_two_datasets(tiny, tmp_path):
    before = initial_exposures(tiny)
    halve_the_costs(tiny)
    tiny.run(TINY_CELL)
    copy = tiny.copy(tmp_path / "copy", without=[".snakemake"])
    for path in copy.folder.rglob("*"):  # A plain copy gives all files much the same date.
        os.utime(path, (1.5e9, 1.5e9))
    (copy.folder / MEASURE).unlink()
    refusal = copy.run("fig02", succeeds=False)
    assert not (copy.folder / MEASURE).exists()
    copy.follow_advice(refusal)
    assert sorted(initial_exposures(copy).values()) == pytest.approx(
        sorted(f / 2 for f in before.values())
    )


def test_no_cell_outlives_its_settings_whichever_rule_made_it(tiny):
    def budgets():
        return {json.loads(path.read_text())["budget"] for path in tiny.cell_times()}

    tiny.run(TINY_CELL, "--force")
    tiny.run("--config", "budget=2")
    assert budgets() == {2}
    tiny.run(TINY_CELL)
    assert json.loads((tiny.folder / TINY_CELL).read_text())["budget"] == 3
    assert tiny.planned("fig02")["bundles"] == 2


def test_a_dataset_with_new_arrays_and_the_old_record_reruns_its_cells(tiny):
    path = tiny.folder / "data/tiny/datasets/own/costs.npy"
    np.save(path, 1 - np.load(path))
    assert tiny.planned(TINY_CELL) == {"cell": 1}


def test_a_changed_setting_reruns_what_it_affects(moved):
    assert moved.planned(CELL, "--config", "discount=rank") == {"cell": 1}
    assert moved.planned("fig13", "--config", "seed=1")["synthetic"] == 2
    defaults, preset = moved.folder / "config.yaml", moved.folder / "miniature.yaml"
    defaults.write_text(defaults.read_text().replace("Incel: {B1: 0", "Incel: {B1: 1"))
    assert moved.planned(CELL) == {"video_costs": 1, "cell": 1}
    preset.write_text(preset.read_text().replace("factors: 8", "factors: 9"))
    assert moved.planned(CELL) == {"als": 1, "rank_videos": 1, "video_costs": 1, "cell": 1}


def test_an_edit_reruns_the_stages_that_it_can_affect(moved):
    def planned_after_editing(*sources):
        for source in sources:
            with (moved.folder / "src/gamine" / source).open("a") as file:
                file.write("# edited\n")
        return {re.sub(r"\d.*|(?<=measure).*", "", rule) for rule in moved.planned()}

    moved.with_own_source()
    tool = ("cli/commands.py", "api/planning.py", "analysis/solution.py", "report/page.py")
    pages = {"verdict", "page", "all"}
    assert planned_after_editing(*tool, "replication/pages/templates/macros.md") == pages
    assert planned_after_editing("replication/figures/timing.py") == pages | {"fig", "table"}
    outputs = pages | {"fig", "table", "measure"}
    assert planned_after_editing("algorithms/refine.py") == outputs | {"bundles"}


# These decide how a failure reads, how a file is written or what is compiled, not a result.
NEUTRAL = {"errors", "extras", "progress", "arrays", "io/atomic", "io/records", "kernels/compile"}
# These only describe settings, whose values a recipe holds.
NEUTRAL |= {"options", "replication/datasets/specs"}


@pytest.mark.parametrize("stage", STAGES)
def test_the_code_of_a_stage_holds_what_it_imports(stage):
    def name(file):
        return file.relative_to(PACKAGE).with_suffix("").as_posix()

    def imports(file):
        for module, names in re.findall(
            r"from gamine\.(\S+) import (\([^)]*|.*)", file.read_text()
        ):
            place = PACKAGE / module.replace(".", "/")
            for found in (place, *(place / part for part in re.findall(r"\w+", names))):
                if found.with_suffix(".py").exists() and name(found) not in NEUTRAL:
                    yield found.with_suffix(".py")

    folder = "replication/" + stage.replace(".", "/")
    own = (file for file in PACKAGE.rglob("*.py") if f"{name(file)}/".startswith(f"{folder}/"))
    reached = {file for file in own if name(file) not in NEUTRAL}
    reached = {f for f in reached if stage_of(f"gamine.{name(f).replace('/', '.')}") == stage}
    while new := {found for file in reached for found in imports(file)} - reached:
        reached |= new
    assert reached and reached - set(source_files(stage)) == set()


def test_the_digest_of_given_settings_never_changes(files):
    """Stored results hold it. Were it to change, a later release would refuse them all."""
    files(log_csv="a", videos_csv="b")
    spec = Video(kind="video", log="log.csv", videos="videos.csv", min_views=5)
    assert recipe(filter_log, spec, given=spec.files()).digests()[0] == "2b12d42df57f8709"


def test_a_kernel_is_compiled_again_when_one_that_it_calls_is_edited(tmp_path):
    shutil.copy(PACKAGE / "kernels/compile.py", tmp_path)
    head = "from compile import kernel\n{}\n@kernel\ndef {}(): return {}\n"
    (tmp_path / "outer.py").write_text(head.format("from inner import inner", "outer", "inner()"))
    for value in (1, 2):
        (tmp_path / "inner.py").write_text(head.format("", "inner", value))
        command = [sys.executable, "-B", "-c", "from outer import outer; print(outer())"]
        assert int(subprocess.check_output(command, cwd=tmp_path)) == value
