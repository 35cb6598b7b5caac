"""Input past a limit is refused with its cause. The limits are lowered here, to keep it small."""

import gzip
import io

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamine.errors import InputError
from gamine.io.limits import MOST_COLUMNS, require_lines
from gamine.io.source import Source

FRAME = pd.DataFrame({"source": [f"a{n}" for n in range(200)], "target": "a0"})


@pytest.fixture(autouse=True)
def costs(files):
    files(costs="node,cost\na,1\n")


@given(st.lists(st.integers(0, 30), min_size=1), st.sampled_from([b"\n", b"\r", b"\r\n"]))
def test_a_long_line_is_found_wherever_the_pieces_end(monkeypatch, lengths, end):
    monkeypatch.setattr("gamine.io.source.PIECE", 7)
    source = Source("file", end.join(b"x" * length for length in lengths))
    if max(lengths) <= 20:
        require_lines(source, len(lengths), longest=20)
    else:
        with pytest.raises(InputError, match="longer than the limit"):
            require_lines(source, len(lengths), longest=20)


def test_a_long_cell_is_not_blamed_on_quotes(files, refusal, monkeypatch):
    monkeypatch.setattr("gamine.io.read.LONGEST_ROW", 5_000_000)
    files(edges=gzip.compress(b"source,target\na,a\na," + b"x" * 6_000_000))
    assert "edges, row 3: this line is longer than the limit of 5 MB" in refusal()


def test_an_open_quote_is_not_followed_to_the_end_of_the_file(files, refusal, monkeypatch):
    monkeypatch.setattr("gamine.io.cells.LONGEST_ROW", 100)
    monkeypatch.setattr("gamine.io.cells.CHARACTERS_PER_CHUNK", 10)
    files(edges='source,target,text\na,a,"' + "word\n" * 100 + '"\n')
    assert "row 2: broken quotes" in refusal()


def test_too_many_columns_are_refused(files, refusal):
    files(edges="source,target" + ",x" * MOST_COLUMNS + "\na,a\n")
    assert "columns or more, above the limit of 20,000" in refusal()


def workbook():
    FRAME.to_excel(buffer := io.BytesIO(), index=False)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        FRAME.to_json(orient="records", indent=1),
        "<graphml>" + " " * 1000,
        "graph [\n" + "\n" * 1000,
        workbook(),
        gzip.compress(FRAME.to_parquet()),
    ],
    ids=["json", "graphml", "gml", "workbook", "packed parquet"],
)
def test_a_format_that_is_read_whole_has_a_greatest_size(files, refusal, monkeypatch, content):
    monkeypatch.setattr("gamine.io.limits.LARGEST_DOCUMENT", 1000)
    files(edges=content)
    assert "this format is read whole" in refusal()
