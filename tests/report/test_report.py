import re
from pathlib import Path

import pandas as pd
import pytest

REWIRE = "rewire edges.csv --costs costs.csv --relevance relevance.csv --budget 9 --out out"


def test_the_page_is_offline_complete_and_escapes_ids(example, cli):
    for file in example.glob("*.csv"):
        file.write_text(file.read_text().replace("simulated-", "<script>&{{7*7}}"))
    cli(REWIRE)
    cli("report out")
    page, nodes = (
        Path("out/report.html").read_text(),
        pd.read_csv("out/nodes.csv", index_col="node"),
    )
    assert not re.search(r"<script|src=|href=|url\(", page)
    assert len(re.search(r'<polyline points="(.*?)"', page)[1].split()) == 10
    change = nodes.visits_after - nodes.visits_before
    for title, node in {
        "Items that gain most visits": change.idxmax(),
        "Items that lose most visits": change.idxmin(),
        "Harmless items that lose most visits": change[nodes.cost < 0.5].idxmin(),
    }.items():
        first_row = re.search(f'{title}.*?<td class="text".*?>(.*?)</td>', page, re.DOTALL)[1]
        assert first_row == node.replace("<script>&", "&lt;script&gt;&amp;")


def test_each_cell_of_a_wide_table_has_its_heading_for_a_phone(example, cli):
    cli(REWIRE)
    cli("report out")
    tables = re.findall(
        r'<table class="cards">(.*?)</table>', Path("out/report.html").read_text(), re.S
    )
    assert "In the list of" in tables[-1]
    for table in tables:
        header, *rows = table.split("<tr>")[1:]
        headings = re.findall(r"<th.*?>(.*?)</th>", header)
        assert all(re.findall(r'<td[^>]*data-label="(.*?)"', row) == headings for row in rows)


def test_a_folder_without_usable_results_is_refused(example, cli):
    assert "no summary.json" in cli("report .", status=2).stderr
    cli(REWIRE)
    summary = Path("out/summary.json")
    summary.write_text(summary.read_text().replace('"format_version": 1', '"format_version": 99'))
    assert "format version 99" in cli("report out", status=2).stderr


def text_of(page, start, end):
    return " ".join(re.sub("<[^>]*>", " ", page.partition(start)[2].partition(end)[0]).split())


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_names_groups_and_lists_show_as_text(files, cli, extension):
    files(
        edges="From,To,Place\na,c,2\na,b,1\nb,a,1\nc,d,1\nd,c,1\n",
        costs="node,cost,Title,Kind\na,0,<b>Ay,\nb,1,=Bee,<i>x\nc,0,,y\nd,0,Dee,y\n",
    )
    columns = "source=From,target=To,rank=Place,name=Title,group=Kind"
    cli(f"rewire edges --costs costs --columns {columns} --budget 1 --format {extension} --out out")
    cli("report out")
    page = Path("out/report.html").read_text()
    assert text_of(page, "<details open>", "</details>") == (
        "&lt;b&gt;Ay a 1 change in 2 links Slot Before Cost After Cost "
        "1 =Bee b · &lt;i&gt;x 1 Dee d · y 0 2 c y 0 stays"
    )
    nodes = getattr(pd, "read_csv" if extension == "csv" else "read_excel")(
        f"out/nodes.{extension}"
    )
    before, after = nodes[nodes.group == "y"][["visits_before", "visits_after"]].sum()
    expected = f"y 2 {before:.1f} {after:.1f} {after / before - 1:+.1%} 1 0"
    assert expected in text_of(page, "By group", "</table>")


def test_the_page_counts_the_steps_for_most_of_the_gain_and_shows_only_this_run(example, cli):
    for flags, sections in (("--trade-off 0,0.95,0.99 --robustness", 1), ("", 0)):
        cli(f"{REWIRE} {flags}")
        cli("report out")
        page = Path("out/report.html").read_text()
        assert (page.count("<polyline"), page.count("alpha is halved")) == (
            1 + 3 * sections,
            sections,
        )
    gains = pd.read_csv("out/rewirings.csv").gain.cumsum()
    assert f"the first {1 + (gains < 0.9 * gains.max()).sum()} of the 9." in page


def test_the_page_claims_nothing_about_gains_that_are_not_known(example, cli):
    cli(REWIRE)
    plan = "evaluate edges.csv --costs costs.csv --rewirings out/rewirings.csv --out scored"
    for every, known in ((1, True), (9, False)):
        cli(f"{plan} --every {every} --no-bound")
        cli("report scored")
        page = Path("scored/report.html").read_text()
        assert ("90% of the gain" in page, "most valuable" in page) == (known, known)


def test_the_page_does_not_grow_with_the_plan(example, cli, monkeypatch):
    for name in ("plan.MOST_STEPS", "plan.MOST_LISTS", "chart.MOST_POINTS"):
        monkeypatch.setattr(f"gamine.report.{name}", 10)
    cli("rewire edges.csv --costs costs.csv --algorithm bl1 --budget 300 --out out")
    cli("report out")
    page = Path("out/report.html").read_text()
    assert "The first 10 of 300" in page
    assert (
        page.count("<details") == len(re.search(r'<polyline points="(.*?)"', page)[1].split()) == 10
    )
    Path("out/edges.csv").unlink()
    cli("report out")
    assert "the folder needs edges.csv" in Path("out/report.html").read_text()


def test_each_picture_shows_the_graph_at_its_own_step(files, cli):
    files(
        edges="source,target\na,x\nb,b\nx,a\nc,a\n",
        costs="node,cost,name\na,0,<Ay>\nb,0.5,\nc,0,\nx,1,\n",
        plan="source,old_target,new_target\na,x,c\nb,b,c\n",
    )
    cli("evaluate edges --costs costs --rewirings plan --out out")
    cli("report out")
    pictures = re.findall(r'<svg class="graph".*?</svg>', Path("out/report.html").read_text(), re.S)
    links = [re.findall(r'class="link (\w+)"', picture) for picture in pictures]
    # At step 1, x and c list a. At step 2, c lists a, and a lists c by then.
    assert links == [["same", "same", kind] for kind in ("old", "new", "old", "new")]
    assert [picture.count('class="harmful"') for picture in pictures] == [1, 1, 1, 1]
    assert all(">&lt;Ay&gt;</text>" in picture and "nan" not in picture for picture in pictures)
