"""The layering of the package, and the examples in its documentation."""

import doctest
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest
import yaml
from declared import OUTPUTS

import gamine

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
SOURCE = ROOT / "src/gamine"


@pytest.mark.parametrize(
    ("file", "line"),
    [
        ("replication/paper.py", ""),
        ("replication/paper.py", "from gamine import rewire"),
        ("replication/paper.py", "import gamine"),
        ("replication/paper.py", "from gamine.result_folder import ResultFolder"),
        ("replication/paper.py", "from gamine.options import commands"),
        ("replication/measures/saved.py", "from ..studies import quality"),
        ("model/graph.py", "import gamine.io.read"),
    ],
)
def test_an_import_against_the_layers_is_found(tmp_path, file, line):
    shutil.copytree(SOURCE, tmp_path / "gamine", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "gamine" / file).open("a") as source:
        source.write(line)
    linter = [Path(sys.executable).with_name("lint-imports"), "--config", ROOT / "pyproject.toml"]
    checked = subprocess.run(linter, cwd=tmp_path, capture_output=True, text=True)
    assert ("BROKEN" in checked.stdout, checked.returncode) == (bool(line), int(bool(line)))


def test_the_tests_have_the_folders_of_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert [folder for folder in folders if not (SOURCE / folder).is_dir()] == []


@pytest.mark.parametrize(
    "name",
    [
        "README.md",
        "docs/own-graph.md",
        "docs/api.md",
        "docs/demotion.md",
        "docs/fitting.md",
        "docs/audit.md",
    ],
)
def test_the_examples_in_the_docs_run(name, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / name).read_text().replace("\\\n", "")
    commands = re.findall(r"^gamine (.*?)(?: +[#>].*)?$", text, re.MULTILINE)
    printed = "".join(cli(command).stderr for command in commands)
    for shown in re.findall(r"```text\n([^#].*?)```", text, re.DOTALL):
        assert shown in printed
    for script in re.findall(r"```python\n(import .*?)```", text, re.DOTALL):
        exec(script, {})
        assert Path(re.search(r'report\("(.*?)"', script)[1], "report.html").exists()
    session = doctest.DocTestParser().get_doctest(text.replace("```", "\n"), {}, name, name, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session)
    assert commands or outcome.attempted
    assert outcome.failed == 0


def test_the_notebook_runs_to_a_plan_a_plot_and_a_report(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", 4)
    nbclient.execute(notebook, cwd=str(tmp_path))
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())
    ]
    assert any("share of harmful views" in data.get("text/html", "") for data in shown)
    assert any("image/png" in data for data in shown)
    assert (tmp_path / "plan/report.html").exists()


def test_links_in_the_docs_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            linked = page.parent / (target or page.name)
            assert linked.exists(), (page, target)
            assert not anchor or anchor in anchors(linked), (page, target, anchor)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text().lower(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


def test_the_readme_repeats_the_findings_as_they_are():
    readme, found = ((ROOT / name).read_text() for name in ("README.md", "docs/replication.md"))
    lead = found.partition("## Verdicts")[0]
    repeated = " ".join(
        readme.partition("## What we found")[2].partition("Our exposures")[0].split()
    )
    for figure in (
        r"\d+ parts",
        r"holds throughout \(\d+\);.*?fails throughout \(\d+\)",
        r"[\d.]+%(?: to \d+%)?",
        r"α = [\d.]*\d",
    ):
        assert set() < set(re.findall(figure, repeated)) <= set(re.findall(figure, lead))


def test_the_readme_names_the_target_of_each_figure_that_it_links():
    rows = re.findall(r"^\| \*\*.*", (ROOT / "README.md").read_text(), re.MULTILINE)
    for row in rows:
        linked = [f"fig{int(number):02}" for number in re.findall(r"#figure-(\d+)", row)]
        assert re.findall(r"`(\w+)`", row) == (linked or ["leaderboard"])
    assert rows


def test_the_citation_has_the_version_of_the_package():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == gamine.__version__


def test_the_docs_list_every_public_name_and_every_output():
    reference, index = ((ROOT / f"docs/{name}.md").read_text() for name in ("api", "outputs"))
    assert [name for name in gamine.__all__ if f"`{name}" not in reference] == []
    for target, output in OUTPUTS.items():
        function, measure = output.make.path.partition(":")[2], output.measures[0].name
        assert re.search(f"`{target}`.*{function}.*{measure}", index)


@pytest.mark.parametrize(
    ("platform", "cause"),
    [
        (((3, 11), "Linux", "x86_64", ""), "^$"),
        (((3, 14), "Darwin", "arm64", "15.1"), "^$"),
        (((3, 10), "Linux", "x86_64", ""), "3.11 to 3.14"),
        (((3, 15), "Linux", "x86_64", ""), "3.11 to 3.14"),
        (((3, 12), "Darwin", "x86_64", "15.1"), "Apple silicon"),
        (((3, 12), "Darwin", "arm64", "13.6"), "macOS 14"),
        (((3, 12), "Windows", "AMD64", ""), "WSL"),
    ],
)
def test_make_knows_its_platforms(platform, cause):
    problem = runpy.run_path(ROOT / "requirements/check_platform.py")["problem"]
    assert re.search(cause, problem(*platform))
