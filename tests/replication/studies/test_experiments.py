"""Named experiments: their runs, tables, figures and times, and what reruns."""

import os
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import gamine
from gamine.example import copy_example
from gamine.io.records import read_record

PAGE = (Path(__file__).parents[3] / "docs/own-method.md").read_text()
COLUMNS = (
    "dataset,algorithm,d,alpha,shape,cost,quality,budget,seed,rewirings,"
    "initial_exposure,final_exposure,left,min_quality,stop_reason"
)
AWKWARD = "my_method & 50% $x$"
METHODS = """
import gamine

def first_links(task, steps: int = 1, fail_at=None, seeded=False):
    if task.budget == fail_at:
        raise KeyError("mistake")
    first = task.seed if seeded else 0
    for source in range(first, first + steps):
        old = task.targets(source)[0]
        yield gamine.Rewiring(source, old, task.permitted(source, old)[0])

def total(task):
    return task.start @ task.exposure()

def undefined(task):
    return float("nan")

def broken(task):
    raise KeyError("mistake")
"""


def configure(project, **keys):
    """Add top-level keys to the project's preset."""
    file = project.folder / project.preset
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | keys, sort_keys=False))
    (project.folder / "mine.py").write_text(METHODS)


def mine(**keys):
    return {"file": "mine.py", "function": "first_links"} | keys


def test_the_manuals_page_leads_to_a_table_and_a_figure(project):
    """The two real datasets are replaced by the example, and the experiments are cut down."""
    for name, text in re.findall(r"as `([\w.]+)`[^`]*?```\w+\n(.*?)```", PAGE, re.DOTALL):
        text = text.replace("[crawl-all, news-all]", "example").replace("[10, 30, 100]", "[5, 100]")
        text = text.replace("[0.0, 0.95]", "0.95").replace("seeds: 3", "seeds: 2")
        (project.folder / name).write_text(text)
    project.preset = None
    for command in re.findall(r"^snakemake (.*)", PAGE.replace("\\\n", ""), re.MULTILINE):
        said = project.run(*shlex.split(command.replace("public.yaml", "prepared.yaml")))
    assert set(re.findall(r"^localrule (\w+)", said, re.MULTILINE)) == {
        *("main", "main_figure", "main_time", "ablation", "ablation_figure")
    }
    for path in re.findall(r"`((?:results|figures)/public/[^`]+)`", PAGE):
        assert (project.folder / path.replace("public", "prepared")).exists(), path
    runs = pd.read_csv(project.folder / "results/prepared/experiments/main/runs.csv")
    assert ",".join(runs) == f"{COLUMNS},worst_before,worst_after,gini_before,gini_after,seconds"
    assert (runs.seconds > 0).tolist() == (runs.budget == 100).tolist()
    assert (runs.min_quality >= runs.quality - 1e-9).all()
    assert runs.query("algorithm == 'bl1' and budget == 5").left.nunique() == 2
    assert runs.query("algorithm == 'fair'").eval("worst_after / worst_before").max() < 0.95
    pdf = (project.folder / "figures/prepared/main.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1] == b"396"  # 5.5 inches
    assert b"STIXGeneral" in pdf


@pytest.mark.filterwarnings("ignore:.*add a link to a harmful item")
def test_an_experiment_has_the_numbers_of_the_library(tiny):
    experiment = {"algorithms": ["bl1", "busiest-link", "plain"], "budget": [3, 5], "seeds": 3}
    methods = {"plain": {"algorithm": "gamine", "params": {"recheck": 0, "until": 0.7}}}
    configure(tiny, experiments={"main": experiment | {"quality": 0.9}}, methods=methods, seed=0)
    assert "Made results/tiny/experiments/main/table.csv" in tiny.run("main")
    folder = tiny.folder / "results/tiny/experiments/main"
    runs = pd.read_csv(folder / "runs.csv")
    assert ",".join(runs) == COLUMNS
    assert runs.groupby("algorithm").size().to_dict() == {"bl1": 6, "busiest-link": 2, "plain": 2}
    copy_example(example := tiny.folder / "example")
    edges, costs, relevance = (example / f"{name}.csv" for name in ("edges", "costs", "relevance"))
    for run in runs.itertuples():
        options = {"algorithm": run.algorithm, "seed": run.seed}
        options = {"recheck": 0, "until": 0.7} if run.algorithm == "plain" else options
        result = gamine.rewire(
            edges,
            costs,
            run.budget,
            relevance=relevance,
            quality=0.9,
            avoid_harmful=False,
            **options,
        )
        assert (run.final_exposure, run.stop_reason) == (
            pytest.approx(result.final_exposure),
            result.stop_reason,
        )
    table = pd.read_csv(folder / "table.csv").set_index(["budget", "algorithm"])
    drawn = runs.query("algorithm == 'bl1' and budget == 5").left
    assert table.loc[(5, "bl1"), ["own", "own_sd"]].tolist() == pytest.approx(
        [np.mean(drawn), np.std(drawn, ddof=1)]
    )
    assert table.index[-1] == (5, "bound")
    assert 0 < table.own[5, "bound"] <= runs.left.min() < table.own[3, "plain"] + 1e-9
    cells = {path.relative_to(folder.parents[1]).as_posix() for path in tiny.cell_times()}
    assert "cells/own/bl1-seed2/d5_alpha0.05_uniform_harm_q0.9_r5.json" in cells
    assert not any("_r3" in cell for cell in cells)


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
def test_metrics_are_those_of_dense_inversion_and_rerun_no_method(tiny):
    experiment = {"algorithms": "gamine", "budget": [2, 5], "quality": 0.9}
    configure(tiny, experiments={"main": experiment})
    tiny.run("main")
    cells = tiny.cell_times()
    names = ["worst", "polarization", "max_segregation", "total_segregation", AWKWARD]
    experiment |= {"metrics": names, "digits": 5}
    configure(tiny, experiments={"main": experiment}, metrics={AWKWARD: mine(function="total")})
    tiny.run("main")
    assert tiny.cell_times() == cells

    copy_example(example := tiny.folder / "example")
    edges, costs, relevance = (example / f"{name}.csv" for name in ("edges", "costs", "relevance"))
    cost = pd.read_csv(costs, index_col="node").cost

    def metrics(graph):
        links = pd.crosstab(graph.source, graph.target, normalize="index")
        chances = (
            0.95 * links.reindex(index=cost.index, columns=cost.index, fill_value=0).to_numpy()
        )
        fundamental, is_harmful = np.linalg.inv(np.eye(len(cost)) - chances), cost.to_numpy() >= 1
        among_harm = chances[is_harmful][:, is_harmful]
        stay = np.linalg.inv(np.eye(len(among_harm)) - among_harm).sum(axis=1)
        exposure, lean = fundamental @ cost, fundamental @ (cost - 0.5)
        return [exposure.max(), lean @ lean, stay.max(), stay.sum(), exposure.sum()]

    folder = tiny.folder / "results/tiny/experiments/main"
    for run in pd.read_csv(folder / "runs.csv").to_dict("records"):
        rules = {"relevance": relevance, "quality": 0.9, "avoid_harmful": False}
        rewired = gamine.rewire(edges, costs, run["budget"], **rules).graph
        for when, graph in (("before", pd.read_csv(edges)), ("after", rewired)):
            assert [run[f"{name}_{when}"] for name in names] == pytest.approx(metrics(graph))
    assert f"| Gamine | **{run['worst_after']:.5f}** |" in (folder / "table_worst.md").read_text()
    assert r"my\_method \& 50\% \$x\$" in (folder / f"table_{AWKWARD}.tex").read_text()


@pytest.mark.parametrize(
    ("function", "cause"), [("broken", "KeyError"), ("undefined", "a finite number, not nan")]
)
def test_a_metric_that_fails_is_named_with_its_cell_and_no_cell_is_lost(tiny, function, cause):
    experiments = {"x": {"algorithms": "gamine", "metrics": "odd"}}
    configure(tiny, metrics={"odd": mine(function=function)}, experiments=experiments)
    said = tiny.run("x", succeeds=False)
    assert re.search(f"own/gamine/d5_alpha0.05_uniform_harm_q0.0, .*metric odd: .*{cause}", said)
    assert any(path.parent.name == "gamine" for path in tiny.cell_times())


def test_a_cell_is_computed_once_and_a_change_reruns_only_its_method(tiny):
    def algorithms_run_by(*targets):
        before = tiny.cell_times()
        tiny.run(*targets)
        now = tiny.cell_times()
        return sorted(path.parent.name for path in now if now[path] != before.get(path))

    methods = {
        "a": mine(random=True, params={"seeded": True}),
        "b": mine(),
        "c": {"algorithm": "gamine"},
    }
    experiments = {
        "first": {"algorithms": ["gamine", "a", "b", "c"], "seeds": 2, "timed": True},
        "second": {"algorithms": ["a", "c", "batch"]},
    }
    configure(tiny, methods=methods, experiments=experiments)
    assert algorithms_run_by("first") == ["a", "a-seed1", "b", "c"]
    assert algorithms_run_by("second") == ["batch"]
    methods["a"]["params"], methods["c"]["params"] = {"steps": 2, "seeded": True}, {"recheck": 5}
    configure(tiny, methods=methods)
    timings = {rule for rule in tiny.planned("first") if "timing" in rule}
    assert timings == {"measure_timing_first_a_runs", "measure_timing_first_c_runs"}
    assert algorithms_run_by("first", "second") == ["a", "a-seed1", "c"]
    cell = "results/tiny/cells/own/{}/d5_alpha0.05_uniform_harm_q0.0.json"
    assert read_record(tiny.folder / cell.format("a-seed1"))["steps"]["source"] == [1, 2]
    assert read_record(tiny.folder / cell.format("c"))["recheck"] == 5


def test_a_method_that_fails_is_named_with_its_cell_and_finished_cells_are_kept(tiny):
    experiment = {"algorithms": "mine", "budget": [1, 2, 4]}
    configure(tiny, methods={"mine": mine(params={"fail_at": 2})}, experiments={"x": experiment})
    said = tiny.run("x", "--keep-going", succeeds=False)
    assert "own/mine/d5_alpha0.05_uniform_harm_q0.0_r2: KeyError('mistake')" in said
    kept = sorted(path.stem[-2:] for path in tiny.cell_times() if path.parent.name == "mine")
    assert kept == ["r1", "r4"]


def test_a_path_may_name_any_budget_and_that_of_the_preset_is_a_link(tiny):
    cell = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.9{}.json"
    tiny.run(cell.format("_r3"), cell.format("_r30"))
    assert (tiny.folder / cell.format("_r3")).resolve() == tiny.folder / cell.format("")
    assert read_record(tiny.folder / cell.format("_r30"))["budget"] == 30


def test_names_stay_text_everywhere(tiny):
    dataset, experiment = r"a_b &lt; *i* 5% $y$ \z", 'run #1 "of" $2$'
    configure(
        tiny,
        datasets={dataset: {"kind": "synthetic", "model": "SH", "nodes": 80, "cost": "R"}},
        roles={"small_video": dataset},
        methods={AWKWARD: mine(random=True)},
        experiments={
            experiment: {"algorithms": AWKWARD, "seeds": 2, "timed": True, "always": True}
        },
        figure_style="plain.mplstyle",
    )
    # With these fonts, a PDF holds its text as it is.
    style = "pdf.use14corefonts: True\npdf.compression: 0\n"
    (tiny.folder / "plain.mplstyle").write_text(style)
    tiny.run("all", experiment)
    results = tiny.folder / "results/tiny"
    folder = results / "experiments" / experiment
    runs = pd.read_csv(folder / "runs.csv")
    assert ({*runs.algorithm}, {*runs.dataset}) == ({AWKWARD}, {dataset})
    assert dataset in pd.read_csv(folder / "table.csv")
    latex, markdown = ((folder / f"table.{ending}").read_text() for ending in ("tex", "md"))
    assert r"my\_method \& 50\% \$x\$ & 0." in latex
    assert r"a\_b \&lt; {*}i{*} 5\% \$y\$ \textbackslash{}z \\" in latex
    assert r"\label{tab:run-1-of-2-}" in latex
    assert r"| my_method \& 50% \$x\$ | 0." in markdown
    assert r"\&lt; \*i\* 5% \$y\$ \\z (simulated) |" in markdown
    page = (results / "index.html").read_text()
    assert "my_method &amp; 50% $x$" in page
    assert "a_b &amp;lt; " in page
    assert "a_b &lt; " not in page
    for stem in (experiment, f"{experiment}_time", "fig03_baselines", "fig33_grid_effects"):
        pdf = (tiny.folder / f"figures/tiny/{stem}.pdf").read_bytes()
        assert b"50% $x$" in pdf
        # Figure 3 shows one dataset, and leaves its name to the caption.
        assert (b"$y$" in pdf) == (stem != "fig03_baselines")


@pytest.mark.parametrize(
    "name", ["grid", "all", "page", "measure_grid", "main_table", "main_time", "fig04"]
)
def test_an_experiment_cannot_take_the_name_of_another_target(tiny, name):
    configure(tiny, experiments={"main": {"timed": True}, name: {}})
    assert re.search(f"experiments.{name}: .*(another target|figures)", tiny.run(succeeds=False))


def test_the_published_leaderboard_is_redrawn_from_its_measures(project):
    published = Path(__file__).parents[3] / "results/published"
    shutil.copytree(published / "measures", project.folder / "results/published/measures")
    project.preset = "workflow/presets/published.yaml"
    project.run("leaderboard")
    files = [*published.glob("experiments/leaderboard/*")]
    assert len(files) == 9
    for file in files:
        redrawn = project.folder / "results/published/experiments/leaderboard" / file.name
        assert redrawn.read_text() == file.read_text()


def test_a_method_that_reads_its_seed_must_say_that_it_is_random(tiny):
    methods = {"mine": mine(params={"seeded": True})}
    configure(tiny, methods=methods, experiments={"x": {"algorithms": "mine", "seeds": 3}})
    assert "add `random: true`" in tiny.run("x", succeeds=False)


def test_a_change_in_a_methods_further_files_reruns_its_cells(tiny):
    (program := tiny.folder / "solver").write_bytes(b"first build")
    configure(tiny, methods={"mine": mine(files="solver")})
    cell = "results/tiny/cells/own/mine/d5_alpha0.05_uniform_harm_q0.0.json"
    tiny.run(cell)
    program.write_bytes(b"other build")
    os.utime(program, (1e9, 1e9))
    assert tiny.planned(cell) == {"method": 1, "cell": 1}


def test_a_missing_package_stops_only_the_targets_that_use_its_method(tiny):
    configure(tiny, methods={"mine": mine()})
    (tiny.folder / "mine.py").write_text("import absent_package")
    tiny.run("fig02", "--force")
    said = tiny.run("fig03", succeeds=False)
    assert "Error: methods.mine.file: mine.py, line 1: ModuleNotFoundError" in said
    assert "Traceback" not in said
    assert "jobid" not in said
