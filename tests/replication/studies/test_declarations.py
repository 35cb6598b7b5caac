"""What the studies declare can be computed, and the manual's recipes for adding to it work."""

import ast
import re
import shutil
import textwrap
from dataclasses import replace
from inspect import signature
from pathlib import Path

import pandas as pd
import pytest
from declared import ALL_PARTS, OUTPUTS, PARTS

from gamine.replication import evidence
from gamine.replication.catalogue import catalogue_of
from gamine.replication.datasets.sources import SOURCES
from gamine.replication.drawing.exhibit import WRITERS
from gamine.replication.presets.judged_graphs import judged_graphs
from gamine.replication.presets.loading import load_preset
from gamine.replication.presets.reading import read_yaml
from gamine.replication.studies import in_order
from gamine.replication.studies.demotion.study import DEMOTION

ROOT = Path(__file__).parents[3]
PUBLIC = read_yaml(ROOT / "workflow/presets/public.yaml", "public")


def test_every_declared_function_exists_and_takes_what_it_will_be_given():
    catalogue = catalogue_of(load_preset(ROOT, PUBLIC))
    assert {measure.name for measure in in_order.MEASURES} <= set(catalogue.measures)
    assert set(OUTPUTS) <= {exhibit["target"] for exhibit in catalogue.exhibits}

    def check(call, *positional, **keywords):
        signature(call.function).bind(*positional, **call.arguments, **keywords)

    for _, measure, inputs in catalogue.measures.values():
        runs = {"runs": []} if inputs.cells or inputs.grids else {}
        check(measure.compute, **inputs.arguments, **runs)
        if measure.headlines:
            check(measure.headlines, "table")
    for exhibit in catalogue.exhibits:
        check(exhibit["make"], *exhibit["inputs"])
        check(WRITERS[exhibit["kind"]], exhibit, "context")
    for part in ALL_PARTS.values():
        check(part.values, *part.measures)
    for source in SOURCES.values():
        check(source.convert, **source.reads, folder="folder")


def test_every_study_is_listed_and_no_name_is_used_twice():
    files = Path(in_order.__file__).parent.rglob("*.py")
    assert sum("\nSTUDY = " in file.read_text() for file in files) == len(in_order.STUDIES)
    assert (len(OUTPUTS), len(PARTS)) == (len(in_order.OUTPUTS), len(in_order.PARTS))
    assert len({claim.number for claim in in_order.CLAIMS}) == len(in_order.CLAIMS)


def test_a_measure_cannot_be_given_by_its_name():
    for declaration in (PARTS["1a"], OUTPUTS["fig02"]):
        with pytest.raises(TypeError, match="a measure itself, not 'halvng'"):
            replace(declaration, measures=["halvng"])


def test_a_claim_can_use_a_measure_that_has_data_of_its_own():
    settings, part = load_preset(ROOT, PUBLIC), replace(PARTS["1a"], measures=[DEMOTION])
    graphs = judged_graphs(settings)
    for measures in (
        evidence.from_every_graph(settings, [part], graphs, "trials"),
        evidence.from_the_figures(settings, [part]),
    ):
        (check,) = evidence.to_judge(settings, [part], graphs, measures).arguments["checks"]
        assert check.tables == [settings.paths.measure("demotion")]


def test_no_package_of_the_replication_holds_code_since_the_digests_skip_it():
    for file in ROOT.glob("src/gamine/replication/**/__init__.py"):
        assert [type(statement) for statement in ast.parse(file.read_text()).body] == [ast.Expr]


def follow_recipe(project, heading, module, listing, after):
    """Save a recipe's first block of code as a module, and put its second into a list."""
    section = (ROOT / "docs/development.md").read_text().partition(f"## {heading}")[2]
    code, line = map(textwrap.dedent, re.findall(r"```\w+\n(.*?) *```", section, re.DOTALL)[:2])
    source = project.with_own_source().folder / "src/gamine"
    (source / module).write_text(code)
    before, found, rest = (source / listing).read_text().partition(after)
    assert found
    (source / listing).write_text(before + found + line + rest)
    # With the dates of their sources, the compiled kernels serve the copy too.
    shutil.copytree(ROOT / "src/gamine/kernels", source / "kernels", dirs_exist_ok=True)


def test_a_figure_with_a_claim_is_one_module_and_one_line(moved):
    studies = "replication/studies"
    follow_recipe(
        moved, "Add a figure", f"{studies}/skew.py", f"{studies}/in_order.py", '"grid",\n'
    )
    assert "measure_graphs" not in moved.planned()
    moved.run("fig50", "verdict", "--config", "trial_seeds=0")
    assert (moved.folder / "figures/miniature/fig50_by_skew.png").exists()
    findings = pd.read_csv(moved.folder / "results/miniature/findings.csv")
    assert list(findings.query("part == '16a'").dataset) == ["small", "large", "own"]

    measures = "results/published/measures"
    shutil.copytree(ROOT / measures, moved.folder / measures)
    moved.preset = "workflow/presets/published.yaml"
    assert "Left out until their measures are stored: fig50" in moved.run("--dry-run")
    assert "the stored measure skew" in moved.run("fig50", succeeds=False)


def test_an_algorithm_is_one_module_and_one_entry(tiny):
    listing, after = "options/algorithms.py", "_ENTRIES = (\n"
    follow_recipe(tiny, "Add an algorithm", "algorithms/costliest.py", listing, after)
    tiny.run("x_table", "x_figure", "--config", "experiments={x: {algorithms: [costliest]}}")
    table = (tiny.folder / "results/tiny/experiments/x/table.md").read_text()
    assert float(re.search(r"\| Costliest target \| \*\*(.*?)\*\*", table)[1]) < 1
