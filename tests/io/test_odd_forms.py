"""Rare forms of a file are read, or are refused with their true cause."""

import io
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from oracle import total_exposure
from pyarrow import feather

import gamine
from gamine.errors import InputError
from gamine.io.columns import Columns
from gamine.io.read import read_table

EDGES, COSTS = [("a", "b"), ("a", "c"), ("b", "a"), ("c", "a")], {"a": 0, "b": 1, "c": 0}
TOTAL = pytest.approx(total_exposure(EDGES, COSTS))
TABLE = pa.table(pd.DataFrame(EDGES, columns=["source", "target"]))


@pytest.fixture(autouse=True)
def costs(files):
    files(costs="node,cost\na,0\nb,1\nc,0\n")


def workbook(change=lambda sheet: None, old=b"", new=b""):
    """The edges as a workbook, with `old` replaced by `new` in its XML."""
    book, plain, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in [("source", "target"), *EDGES]:
        book.active.append(row)
    change(book.active)
    book.save(plain)
    with zipfile.ZipFile(plain) as parts, zipfile.ZipFile(edited, "w") as archive:
        for name in parts.namelist():
            archive.writestr(name, parts.read(name).replace(old, new))
    return edited.getvalue()


def test_merged_cells_and_a_style_in_the_last_row(files, exposure):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet["H1048576"].number_format = "0.0"

    files(edges=workbook(change))
    assert exposure()[0] == TOTAL


STRICT = (b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (workbook(old=STRICT[0], new=STRICT[1]), "Strict Open XML"),
        (workbook(old=b"</fills>", new=b"<fill/></fills>"), "its styles or parts are not valid"),
        (b"FEA1\0\0\0\0", "version 1 of Feather"),
        (b'// exported\n[{"source": "a", "target": "b"}]', "JSON that starts with a comment"),
        (b'{"a": ' + b"[" * 20_000 + b"]" * 20_000 + b"}", "nested hundreds of levels"),
        (b"graph [ " + b"a [ " * 2000 + b"] " * 2001, "nested hundreds of levels"),
        (b",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", "If this is a matrix"),
    ],
)
def test_a_refusal_gives_the_true_cause(files, refusal, content, cause):
    files(edges=content)
    assert cause in refusal()


@pytest.mark.parametrize("form", ["map", "|", ";", " "])
def test_targets_with_their_scores_in_one_row(files, form):
    lists = {"a": {"b": 0.5, "c": 0.9}, "b": {"a": 0.9, "c": 0.6}, "c": {"b": 1}}
    if form == "map":
        targets = pa.array([*lists.values()], pa.map_(pa.string(), pa.float64()))
        pq.write_table(pa.table({"source": [*lists], "target": targets}), "scores")
    else:
        rows = (f"{n},{form.join(s)},{form.join(map(str, s.values()))}\n" for n, s in lists.items())
        files(scores="source,target,relevance\n" + "".join(rows))
    demotion = gamine.demote("scores", "costs", length=1, price=0)
    assert (demotion.edges.target.tolist(), "5 scores" in demotion.read) == (["c", "a", "b"], True)


@pytest.mark.parametrize("as_stream", [False, True])
def test_an_arrow_file_obeys_the_limit_on_rows(tmp_path, as_stream):
    path, columns = tmp_path / "edges", Columns(("source", "target"))
    if as_stream:
        with pa.ipc.new_stream(str(path), TABLE.schema) as writer:
            writer.write_table(TABLE, max_chunksize=1)
    else:
        feather.write_feather(TABLE, path)
    assert len(read_table(path, columns, most_rows=4)) == 4
    with pytest.raises(InputError, match="4 rows, above the limit of 3"):
        read_table(path, columns, most_rows=3)
