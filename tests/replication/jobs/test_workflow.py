"""The workflow as a whole, and the ways to start it."""

import re
import shutil
import sys
from itertools import pairwise, product
from pathlib import Path

import pytest
import yaml
from repositories import git

from gamine.replication.paper import ALPHAS, QUALITIES, SHAPES

ROOT = Path(__file__).parents[3]
CELL = "results/prepared/cells/example/gamine/d5_alpha0.05_uniform_harm_q0.9.json"


def test_timing_jobs_run_alone_whatever_the_number_of_jobs(moved):
    arguments = ["measure_timing_by_quality", "measure_graphs", "measure_relevance", "--force"]
    said = moved.run(*arguments, "--jobs", "4")
    events = re.findall(r"^localrule (\w+):|^Finished jobid: \d+ \(Rule: (\w+)", said, re.MULTILINE)
    place = events.index((arguments[0], ""))
    assert events[place + 1] == ("", arguments[0])
    assert sum(1 if started else -1 for started, _ in events[:place]) == 0


def test_every_rule_is_an_ordinary_one():
    text = "".join(file.read_text() for file in ROOT.glob("workflow/rules/*.smk"))
    blocks = re.findall(r"^( *)rule\b.*:\n((?:\1 .*\n)+)", text, re.MULTILINE)
    rules = [set(re.findall(r"^ +(\w+):", block, re.MULTILINE)) for _, block in blocks]
    making = [rule for rule in rules if "output" in rule]
    assert len(making) > 20
    for rule in making:
        assert {"log", "benchmark", "conda"} <= rule
        assert rule & {"script", "shell"}


def test_every_rule_has_what_makes_its_results_outdated():
    text = "".join(file.read_text() for file in ROOT.glob("workflow/rules/*.smk"))
    blocks = [block[0] for block in re.finditer(r"(?m)^( *)rule\b.*:\n(\1 .*\n)+", text)]
    for block in (block for block in blocks if "output:" in block):
        named = re.search(r"rule (\w+):|name:\n +(.*)", block)
        name = f'"{named[1]}"' if named[1] else named[2]
        assert "stamp=PATHS.stamp" in block
        assert re.search(r"input:\s+stamp=", block) or f"inputs=inputs_of({name})" in block
        assert "script:" not in block or "code=code_of(" in block or "method_params" in block


def test_the_docs_show_the_rule_graph(finished):
    dot = finished.run("--rulegraph")
    rules = re.findall(r'(\d+)\[label = "(.+?)"', dot)
    # The page draws one box for all rules that come from one loop.
    names = {node: re.sub(r"^(cells_|measure_|fig|table).*", r"\1X", rule) for node, rule in rules}
    names = {
        node: re.sub(r"^leaderboard_.*", "leaderboard_X", rule) for node, rule in names.items()
    }
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", dot)}
    shown = {
        (a.strip(), b.strip())
        for line in re.findall(r"^ +(.+ --> .+)$", (ROOT / "docs/pipeline.md").read_text(), re.M)
        for before, after in pairwise(line.split("-->"))
        for a in before.split("&")
        for b in after.split("&")
    }
    # The page leaves out `all`, and edges that a longer path implies.
    reach = set(shown)
    for _ in names:
        reach |= {(a, d) for a, b in reach for c, d in shown if b == c}
    alike = {"simulate_embedded_news": "simulate_news"}
    edges = {(alike.get(a, a), b) for a, b in edges if b != "all" and a != b}
    assert edges <= reach
    assert {(a, b) for a, b in shown if {a, b} <= set(names.values())} <= edges


def test_snakemakes_report_has_the_captions(moved):
    moved.run("--report", "report.html")
    assert "Gamine under quality thresholds (d = 5" in (moved.folder / "report.html").read_text()


def test_it_runs_in_another_directory_and_as_a_module(project):
    project.preset = preset = str(project.folder / "workflow/presets/prepared.yaml")
    (project.folder / "mine.py").write_text("def f(task): return []")
    (elsewhere := project.folder.with_name("elsewhere")).mkdir()
    with Path(preset).open("a") as file:
        file.write("methods: {mine: {file: mine.py, function: f}}\n")
    # Only the shipped example is looked for in the project.
    assert "mine.py: methods.mine" in project.run("--directory", "../elsewhere", succeeds=False)
    shutil.copy(project.folder / "mine.py", elsewhere)
    project.run("grid", "--directory", "../elsewhere")
    expected = (project.folder / "../elsewhere/results/prepared/grid.csv").read_text()
    (importer := project.folder / "importer").mkdir()
    shutil.copy(project.folder / "mine.py", importer)
    (importer / "config.yaml").write_text("samples: [of, their, own]")
    (importer / "Snakefile").write_text(
        "import yaml\n"
        'configfile: "config.yaml"\n'
        "module gamine:\n"
        '    snakefile: "../workflow/Snakefile"\n'
        f"    config: yaml.safe_load(open({preset!r}))\n"
        "use rule * from gamine as gamine_*\n"
        "rule cells:\n"
        "    input: rules.gamine_all.input\n"
    )
    project.folder, project.preset = importer, None
    project.run("gamine_all", "cells", "--cores", "2")
    assert (importer / "results/prepared/grid.csv").read_text() == expected
    assert (importer / "figures/prepared/fig02_quality_thresholds.png").exists()
    assert project.planned("gamine_all") == {}


@pytest.mark.parametrize("elsewhere", [False, True])
def test_it_runs_with_an_interpreter_whose_path_the_shell_would_split(project, elsewhere):
    home = project.folder.rename(project.folder.with_name("my work's (2)"))
    (home / ".venv").symlink_to(sys.prefix)
    project.folder, project.preset = home, str(home / "workflow/presets/prepared.yaml")
    project.python = home / ".venv" / Path(sys.executable).relative_to(sys.prefix)
    project.run(CELL, *["--directory", "../elsewhere"] * elsewhere)
    assert (home / ("../elsewhere" if elsewhere else ".") / CELL).exists()


@pytest.mark.parametrize("method", ["env-modules", "apptainer"])
def test_cells_use_our_interpreter_unless_conda_gives_them_one(project, method):
    project.preset = "workflow/presets/prepared.yaml"
    said = project.run(CELL, "--dry-run", "--printshellcmds", "--sdm", method)
    assert f"Shell command: {project.python} -P" in said


def test_the_download_takes_the_files_that_are_read_at_the_pinned_commit(project):
    origin = project.folder / "host/owner/repository"
    origin.mkdir(parents=True)

    git(origin, "init", "--quiet", "--object-format=sha1")
    git(origin, "config", "uploadpack.allowFilter", "true")
    (origin / "data/jsons").mkdir(parents=True)
    (origin / "data/unread.csv").write_text("large")
    for content in ("pinned", "later"):
        for name in ("jsons/a.json", "labels_all.csv", "source_labels.csv"):
            (origin / "data" / name).write_text(content)
        git(origin, "add", ".")
        git(origin, "commit", "--quiet", "--message", content)
    # The download would fail if it asked for this file.
    unread = git(origin, "rev-parse", "HEAD:data/unread.csv")
    (origin / ".git/objects" / unread[:2] / unread[2:]).unlink()

    checkout = "data/miniature/upstream/owner/repository"
    project.variables["GIT_DEFAULT_HASH"] = "sha256"

    def download(commit, succeeds):
        repository = {"name": "owner/repository", "commit": commit}
        preset = yaml.safe_load((project.folder / "miniature.yaml").read_bytes())
        preset["raw"]["web"] = {
            "kind": "public-news",
            "articles": repository,
            "outlets": repository,
        }
        preset["git_host"] = (project.folder / "host").as_uri()
        (project.folder / "miniature.yaml").write_text(yaml.safe_dump(preset))
        return project.run(checkout, succeeds=succeeds)

    assert "mirror=DIR" in download("a" * 40, succeeds=False)
    # No process has this number, so the folder looks like that of a killed download.
    (killed := (project.folder / checkout).with_name(".partial-gamine-99999999-repository")).mkdir(
        parents=True
    )
    (killed / "large").touch()
    download(git(origin, "rev-parse", "HEAD~"), succeeds=True)
    assert not killed.exists()
    files = (project.folder / checkout).rglob("[!.]*.*")
    assert [file.read_text() for file in files] == ["pinned"] * 3


def test_without_bundles_the_workflow_gives_the_same_grid(tiny):
    table = tiny.folder / "results/tiny/grid.csv"
    bundled = table.read_text()
    (tiny.folder / "workflow/rules/bundles.smk").write_text("")
    assert tiny.planned() == {}
    assert len(tiny.cells_made_by("grid", "--forcerun", "cells")) == 2
    assert table.read_text() == bundled


def test_the_grid_has_each_combination_that_a_dataset_allows_once(project):
    axes = "algorithms: [mms-1, mms-1.0, bl2], d: [5, 10], costs: [B2, R]"
    grid = f"grid={{datasets: [small, homophily], {axes}}}"
    said = project.run("grid", "--dry-run", "--config", grid)
    files = re.search(r"rule grid:\n +input: (.*)", said)[1].split(", ")
    expected = [
        f"results/miniature/cells/{dataset}/{algorithm}/d{d}_alpha{alpha}_{shape}_{cost}_q{q}.json"
        for dataset, cost in (("small", "B2"), ("homophily", "R"))
        for algorithm, d, alpha, shape, q in product(
            ("mms-1.0", "bl2"), (5, 10), ALPHAS, SHAPES, QUALITIES
        )
    ]
    assert [file for file in files if "/cells/" in file] == expected


def test_loading_the_workflow_imports_neither_matplotlib_nor_numba(project):
    with (project.folder / "Snakefile").open("a") as file:
        file.write("import atexit\natexit.register(lambda: print('loaded', *sys.modules))\n")
    project.with_real_python().preset = "workflow/presets/public.yaml"
    said = project.run("fig02", "--dry-run", "--quiet")
    loaded = set(said.rpartition("loaded ")[2].split())
    assert "gamine.replication.studies.quality" in loaded
    assert not loaded & {"matplotlib", "numba", "scipy"}
