"""Files as people really save them."""

import csv
import gzip
import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from gamine.errors import InputError, recorded_notes
from gamine.inputs import kinds
from gamine.inputs.costs import check_costs
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.table import Table
from gamine.options.reading import ReadOptions

CLEAN = "node,cost\n007,0.25\ncafé,1\nNA,0.125\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without bom": CLEAN.encode("utf-16-be"),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": SEMICOLONS,
    "semicolons with points": CLEAN.replace(",", ";"),
    "separator hint": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": 'node,cost\n007,"0,25"\ncafé,1\nNA,"0,125"',
    "header": CLEAN.replace("node,cost", " Node ,COST "),
    "padded": "cost, node\n0.25, 007\n1, café\n0.125, NA\n",
    "extra columns": 'note,cost,node,\n"a,\nb",0.25,007,\n,1,café\nc,0.125,NA,\n',
    "blank rows": CLEAN.replace("\n", "\n\n,\n  \n"),
    "title": 'Costs; 5" export, of May\n\n' + CLEAN,
    "percent": "node,cost\n007,25%\ncafé,100 %\nNA,12.5%\n",
}
ODD_IDS = [
    "007",
    "7",
    "1e5",
    "NA",
    "null",
    "-x",
    "=x",
    "é",
    " a",
    "a",
    'q"u,o;te',
    "l\nf",
    "c\rr",
    "_x0041_",
    "#N/A",
    "\x07",
]


def nodes_in(path):
    return check_costs(kinds.COSTS.read(path, ReadOptions()), ReadOptions())


def costs_in(path):
    nodes = nodes_in(path)
    return dict(zip(nodes.ids, nodes.costs, strict=True))


def saved(folder, content):
    (folder / "costs.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "costs.csv"


def workbook(folder, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(folder / "costs.xlsx")
    return folder / "costs.xlsx"


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_saved_form_reads_like_the_clean_file(tmp_path, content):
    assert costs_in(saved(tmp_path, content)) == {"007": 0.25, "café": 1, "NA": 0.125}


def test_windows_1252_is_read_and_said_so(tmp_path):
    with recorded_notes() as notes:
        assert "café" in costs_in(saved(tmp_path, CLEAN.encode("cp1252")))
    assert "is read as Windows-1252" in notes.sentences()[0]


def test_one_id_in_two_encodings_does_not_become_two_nodes(files, refusal):
    edges = "source,target\ncafé,b\n".encode() + "b,café\ncafé,b\n".encode("cp1252")
    files(edges=edges, costs="node,cost\ncafé,1\nb,0\n")
    assert "in a wrong encoding, such as 'cafÃ©' and 'café'" in refusal("--unlabelled 0")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        ("node,cost\n", "there are no nodes"),
        ("a,0.5\nb,1\n", "no column 'node', 'cost'"),
        ("node,cost,Cost\na,0,1\n", "more than one column 'cost'"),
        ("node;cost\na;0,5\nb;0.25\n", "row 3: cost '0.25' has a decimal point, but other rows"),
        ("node\tcost\na\t1,000\n", "row 2: cost '1,000' is ambiguous"),
        ("title\n\nnode,cost\n\na,2\n", "row 5: cost '2' is outside"),
        (CLEAN.encode() + b"\x81,1\n", "row 5: this is not .*name its encoding"),
        (gzip.compress(CLEAN.encode())[:-9], "cannot be read"),
        (b"PAR1 cut short", "cannot be read"),
        (b"PK\x03\x04 cut short", "cannot be read"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    ],
)
def test_an_unreadable_or_ambiguous_file_names_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=f"costs.csv.*{message}"):
        costs_in(saved(tmp_path, content))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("1.234,5|2.000", [1234.5, 2000]),
        ("1,234,567|2,000", [1234567, 2000]),
        ("1,5E-3|2,000", [0.0015, 2]),
    ],
)
def test_the_decimal_mark_is_learnt_from_the_column(tmp_path, cells, expected):
    path = saved(tmp_path, "a;b\n" + "".join(f"x;{cell}\n" for cell in cells.split("|")))
    assert read_table(path, Columns(["a", "b"])).numbers("b").tolist() == expected


def test_rows_keep_their_numbers_across_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr("gamine.io.cells.CHARACTERS_PER_CHUNK", 2)
    with pytest.raises(InputError, match="row 6: node '007' is already in row 2"):
        costs_in(saved(tmp_path, CLEAN + "\n007,0\n"))


def test_an_id_matches_loosely_only_where_that_is_unambiguous(tmp_path):
    costs = saved(tmp_path, "node,cost\ncafé,0\na,0\n a,1\n")
    nodes = nodes_in(costs)
    table = Table("edges", pd.DataFrame({"known": ["cafe\u0301 ", " a"], "vague": ["a", "a "]}))
    assert nodes.numbers_of(table, "known").tolist() == [0, 2]
    with pytest.raises(InputError, match="'a ' is an unknown node"):
        nodes.numbers_of(table, "vague")


def test_parquet_ids_become_text(tmp_path):
    pd.DataFrame({"Node": [7, 8], "cost": [0.5, 1]}).to_parquet(tmp_path / "costs.parquet")
    assert costs_in(tmp_path / "costs.parquet") == {"7": 0.5, "8": 1}


def test_a_workbook_reads_like_the_clean_file(tmp_path):
    rows = [
        ["My costs"],
        [],
        [None, "Node", "Cost"],
        [None, "007", 0.25],
        [],
        [None, 12, "1"],
        [None, "=x", 0],
    ]
    assert costs_in(workbook(tmp_path, [["notes"]], rows)) == {"007": 0.25, "12": 1, "=x": 0}


def test_a_workbook_that_lost_or_doubled_its_data_is_refused(tmp_path):
    rows = [["node", "cost"], [pd.Timestamp("2021-03-01"), 1]]
    with pytest.raises(InputError, match="row 2: node was turned into the date"):
        costs_in(workbook(tmp_path, rows))
    with pytest.raises(InputError, match="all have the columns"):
        costs_in(workbook(tmp_path, rows, rows))


@pytest.fixture
def odd_graph(example):
    ring = zip(ODD_IDS, ODD_IDS[1:] + ODD_IDS[:1], strict=True)
    costs = [(name, number % 2) for number, name in enumerate(ODD_IDS)]
    for name, rows in (
        ("costs", [("node", "cost"), *costs]),
        ("edges", [("source", "target"), *ring]),
    ):
        with Path(f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)


def test_ids_stay_exactly_as_typed_in_csv(odd_graph, cli):
    printed = cli("exposure edges.csv --costs costs.csv --accept formulas").stdout_bytes.decode()
    assert [row[0] for row in csv.reader(io.StringIO(printed, newline=""))][1:] == ODD_IDS
    cli("rewire edges.csv --costs costs.csv --out out --accept formulas")
    with Path("out/edges.csv").open(newline="", encoding="utf-8") as file:
        assert [row["source"] for row in csv.DictReader(file)] == ODD_IDS


def test_ids_are_text_cells_in_a_workbook_that_is_valid_input(odd_graph, cli):
    cli("rewire edges.csv --costs costs.csv --out out --format xlsx")
    cells = list(openpyxl.load_workbook("out/edges.xlsx").active["A"])[1:]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value for cell in cells[:12]] == ODD_IDS[:12]
    assert kinds.EDGES.read(Path("out/edges.xlsx"), ReadOptions()).ids("source").tolist() == ODD_IDS
    cli("report out")
    assert (
        "removed edges.xlsx, nodes.xlsx, rewirings.xlsx"
        in cli("rewire edges.csv --costs costs.csv --out out --accept formulas").stderr
    )
