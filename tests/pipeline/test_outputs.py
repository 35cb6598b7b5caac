"""Every output of the miniature preset. The jobs run in this process, which saves start-up time."""

import json
import re
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest
import yaml
from pydantic_core import to_jsonable_python

from gamine.cli import job
from gamine.experiments import claims
from gamine.experiments.cell import Cell
from gamine.experiments.measures import measures
from gamine.experiments.run import run_cell
from gamine.experiments.saved import load_table
from gamine.experiments.scores import score_run
from gamine.experiments.settings import load_settings
from gamine.experiments.stages import stages
from gamine.experiments.verdict import write_verdicts
from gamine.figures import render
from gamine.figures.catalog import FIGURES, TABLES
from gamine.options import Options

HERE = Path(__file__).parent


def call(function, arguments):
    job.run(f"gamine.{function}", json.loads(json.dumps(to_jsonable_python(arguments))))


def make(path, settings):
    if path.exists():
        return
    if path.suffix == ".npz":
        model, size = path.stem.split("-")
        call(
            "datasets.synthetic:build_synthetic",
            {"model": model, "nodes": int(size), "seed": 0, "output": path},
        )
        return
    d, alpha, shape, cost, quality = re.match(
        r"d(\d+)_alpha(.+?)_(.+?)_(.+?)_q([^_]+)", path.stem
    ).groups()
    cell = Cell(*path.parts[-3:-1], int(d), float(alpha), shape, cost, float(quality))
    folder = settings.data / "datasets" / cell.dataset
    if path.suffix == ".csv":
        score_run(cell.path(settings.results), folder, 1.0, path)
    else:
        run_cell(cell, folder, Options(budget=settings.budget), "position", path)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    presets = (HERE.parents[1] / "config.yaml", HERE / "miniature.yaml")
    settings = load_settings(*(yaml.safe_load(path.read_bytes()) for path in presets))
    folder = tmp_path_factory.mktemp("outputs")
    with chdir(folder):
        for stage in stages(settings):
            call(f"datasets.{stage.function}", stage.arguments)
        for name, measure in measures(settings).items():
            for path in measure.inputs:
                make(path, settings)
            call(f"experiments.{measure.function}", measure.arguments | {"table": name})
    return {name: folder / name for name in measures(settings)}


@pytest.mark.parametrize("output", FIGURES, ids=lambda output: output.rule)
def test_each_figure_is_drawn_and_names_its_data(tables, output):
    paths = [tables[name] for name in output.tables.split()]
    figure = render.draw_figure(output.function, paths, output.caption)
    assert all(axes.has_data() for axes in figure.axes)
    assert ("simulated)" in figure.get_supxlabel()) == (not output.function.startswith("diagrams"))


@pytest.mark.parametrize("output", TABLES, ids=lambda output: output.rule)
def test_each_table_is_written_in_both_forms(tables, output, tmp_path):
    files = [tmp_path / "table.csv", tmp_path / "table.tex"]
    render.render_table(
        output.function, [tables[name] for name in output.tables.split()], "", files
    )
    table = pd.read_csv(files[0], keep_default_na=False)
    assert len(table) > 1
    assert not table.isin([""]).any(axis=None)
    assert files[1].read_text().count(r" \\") == len(table) + 1
    assert "simulated)" in files[1].read_text()


def test_users_text_stays_text_in_tables():
    table = pd.DataFrame({"category": ["=cmd()", r"\input{x} 5% & $_"], "c_B1": [0.5, -1.0]})
    assert render.to_csv(table).splitlines()[1:] == ["'=cmd(),0.5", r"\input{x} 5% & $_,-1.0"]
    assert r"\textbackslash{}input\{x\} 5\% \& \$\_ & -1.000" in render.to_latex(table, "")


def test_the_gadgets_walks_have_the_papers_fractions(tables):
    levels = load_table(tables["gadget_walks"]).query("root == 'i'").drop_duplicates("depth")
    assert (levels.harmful_walks / levels.walks).tolist() == pytest.approx([0, 1 / 3, 0, 1 / 9, 0])


def test_on_stand_ins_only_the_claim_on_synthetic_graphs_is_decided(tables, tmp_path):
    write_verdicts("miniature", tables, 6, tmp_path / "verdict.md")
    verdicts = re.findall(
        r"^\| (\d+) \|.*\| (.+) \|$", (tmp_path / "verdict.md").read_text(), re.MULTILINE
    )
    assert len(verdicts) == 15
    assert [number for number, verdict in verdicts if verdict != "not testable"] == ["11"]


def test_verdicts_follow_the_numbers(tables):
    halving, baselines = load_table(tables["halving"]), load_table(tables["baselines"])
    assert claims.halves(halving.assign(left=0.5)).holds
    assert not claims.halves(halving.assign(left=0.5 + 0.01 * (halving.cost == "B2"))).holds
    ranking = {"gamine": 0.3, "bl4": 0.4, "bl3": 0.5, "bl2": 0.8, "bl1": 0.9}
    for change, holds in (({}, True), ({"bl4": 0.2}, False), ({"bl2": 0.45}, False)):
        left = baselines.algorithm.map(ranking | change)
        assert claims.beats_baselines(baselines.assign(left=left)).holds == holds
    timing, by_quality = load_table(tables["timing"]), load_table(tables["timing_by_quality"])
    by_quality["rewiring_seconds"] = 2 - by_quality.quality
    for power, holds in ((2, True), (1, False)):
        seconds = timing.d * timing.nodes ** timing.algorithm.map({"gamine": 1}).fillna(power)
        assert claims.scales(timing.assign(rewiring_seconds=seconds), by_quality).holds == holds
    assert claims.outlet_counts(counts := load_table(tables["news_categories"])).holds
    assert not claims.outlet_counts(counts.assign(outlets=1)).holds
