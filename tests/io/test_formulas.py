"""No text in a CSV file runs as a formula, and no id changes."""

import csv
from html import unescape
from pathlib import Path

import pandas as pd
import pytest

import gamine

LINK = '=HYPERLINK("http://example.invalid","x")'


def cells(text):
    return {cell for row in csv.reader(text.splitlines(keepends=True)) for cell in row}


@pytest.fixture
def graph(files):
    def write(node):
        ids, names = [node, "@handle", "-dQw4w9"], [LINK, "@home", "+1 tips"]
        costs = pd.DataFrame({"node": ids, "cost": [1, 0, 0], "name": names, "kind": "-x"})
        edges = pd.DataFrame({"From": ids, "To": [ids[1], node, ids[1]]})
        edges = edges.assign(**{"=note": ["\t=1", "", "-0.5"], "node": "@other"})
        files(edges=edges.to_csv(index=False), costs=costs.to_csv(index=False))
        edges[["From", "To"]].assign(relevance=1).to_csv("scores", index=False)
        return "--costs costs --columns source=From,target=To,group=kind"

    return write


def test_names_groups_and_carried_columns_are_escaped_but_not_ids_or_numbers(graph, cli):
    flags = graph("a")
    cli(f"rewire edges {flags} --budget 1 --out plan")
    cli(f"demote scores {flags} --out demoted")
    texts = [file.read_text() for file in Path().glob("*/*.csv")]
    written = set().union(*map(cells, [*texts, cli(f"exposure edges {flags}").stdout]))
    assert {cell for cell in written if cell.startswith(tuple("=+-@\t"))} == {
        *("@handle", "-dQw4w9", "-0.5")
    }
    assert written >= {f"'{text}" for text in (LINK, "@home", "-x", "=note", "\t=1", "@other")}
    cli("report plan")
    page = unescape(Path("plan/report.html").read_text())
    assert (f">{LINK}" in page, f">'{LINK}" in page) == (True, False)


@pytest.mark.parametrize("node", ["=1+1", "@SUM(A1)", "-2+3", "+x!A0", " =x"])
def test_an_id_that_could_run_is_refused_only_where_it_would_be_written_as_csv(graph, cli, node):
    flags, ends = graph(node), "--columns source=From,target=To"
    for command in (f"exposure edges {flags}", f"demote scores {flags} --out out"):
        assert "--accept formulas" in cli(command, status=2).stderr
    assert "--accept formulas" in cli(f"relevance edges {ends} --out s.csv", status=2).stderr
    assert not Path("out").exists()
    cli(f"relevance edges {ends} --out s.parquet")
    cli(f"rewire edges {flags} --format xlsx --out out")
    assert node in cells(cli(f"exposure edges {flags} --accept formulas").stdout)
    result = gamine.rewire("edges", "costs", columns={"source": "From", "target": "To"})
    with pytest.raises(gamine.InputError, match=r"accept=\['formulas'\]"):
        result.report("python")
