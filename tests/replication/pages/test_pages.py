"""The page of a run, its verdicts in Markdown, and the findings in the docs."""

import re
import shlex
from html import unescape
from pathlib import Path

import pandas as pd
import pytest
from declared import OUTPUTS, PARTS, exhibit

from gamine.replication.pages.docs import write_docs
from gamine.replication.pages.index import write_index
from gamine.replication.pages.overview import Run
from gamine.replication.pages.verdict import write_verdict
from gamine.replication.paths import Paths


@pytest.fixture(scope="module")
def results(finished):
    return finished.folder / "results/miniature"


@pytest.fixture(scope="module")
def page(results):
    return (results / "index.html").read_text()


def test_the_page_has_every_output_and_needs_no_network(results, page):
    anchors = set(re.findall(r' id="([^"]+)"', page))
    assert OUTPUTS.keys() - {"fig33"} | {"fig02_own", "fig31"} <= anchors
    assert {f"part-{name}" for name in PARTS} <= anchors
    for link in re.findall(r'(?:href|src)="(?!data:)([^"]+)"', page):
        assert link[1:] in anchors if link.startswith("#") else (results / link).is_file(), link
    assert all(output.paper in unescape(page) for output in OUTPUTS.values())


def test_a_command_on_the_page_remakes_just_that_figure(moved, page):
    command = re.search(r'id="fig03_own".*?<code>(.*?)</code>', page, re.DOTALL)[1]
    moved.preset = None
    assert moved.planned(*shlex.split(unescape(command))[1:]) == {"fig03_own": 1}


def test_on_stand_ins_the_page_leads_with_the_figures_and_then_says_what_they_show(results, page):
    left = pd.read_csv(results / "findings.csv").query("part == '1a'").value
    assert re.search(r'class="lead">\s*<p><b>This run used simulated data', page)
    assert page.index('id="exhibits"') < page.index('id="verdicts"')
    first = re.search(r'id="verdicts">.*?<p>(.*?)</p>', page, re.DOTALL)[1]
    assert first.startswith("On small (simulated), large (simulated) and own (simulated), ")
    assert f"leave {left.min():.0%} to {left.max():.0%}" in first
    rows = re.findall(
        r"^\| \*\*([\w-]+)\*\* .*? \| (.*?) \|", (results / "replication.md").read_text(), re.M
    )
    decided = [
        part for part, verdict in rows if not re.match("on simulated|cannot be tested", verdict)
    ]
    assert (len(rows), decided) == (len(PARTS), ["11a", "11b"])


def test_users_text_stays_text(results, tmp_path):
    run, findings = Run("x", 6, ["<b>a_b</b> [c](d) _e_"]), [results / "measures/findings.parquet"]
    write_index(run, findings, [], {}, ["--config", "a=$(b) <i>"], page := tmp_path / "index.html")
    assert "&lt;b&gt;a_b" in page.read_text()
    assert "--config &#39;a=$(b) &lt;i&gt;&#39;" in page.read_text()
    write_verdict(run, findings, page := tmp_path / "verdict.md", tmp_path / "findings.csv")
    assert r"- \<b>a_b\</b> \[c](d) \_e\_" in page.read_text()


def test_the_docs_get_their_numbers_and_pictures_from_the_run(results, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (template := Path("page.md.jinja")).write_text(
        '{{ measure("graphs").nodes.max() }} {{ link("fig02") }}'
    )
    measures = {path.stem: path for path in results.glob("measures/*")}
    findings, shown = (
        [measures["findings"], measures["further_findings"]],
        exhibit("fig02", Paths("x")),
    )
    write_docs([template], Run("x", 6, []), findings, measures, [shown], {}, Path("docs"))
    assert Path("docs/page.md").read_text() == "300 ../figures/x/fig02_quality_thresholds.png"
    assert Path("docs/findings.csv").read_text() == (results / "findings.csv").read_text()
