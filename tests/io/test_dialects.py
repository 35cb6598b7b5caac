"""A table comes back the same from any supported dialect, in chunks of any size."""

import csv
import gzip
import re
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import gamine
from gamine.errors import InputError
from gamine.io.columns import Columns
from gamine.io.read import read_chunks, read_table
from gamine.options.reading import ReadOptions

HEADER = ["source", "target", "title"]
COLUMNS = Columns(HEADER)
CELLS = st.text('ab é€,;|§\t"#\\', max_size=5)
# A line break comes last in its row, so that what follows cannot look like a swallowed row.
TITLES = st.builds(str.__add__, CELLS, st.sampled_from(["", "", "\nb", "\r\n"]))
ROWS = st.lists(st.tuples(CELLS.map("a".__add__), CELLS, TITLES), min_size=1, max_size=8)


def in_chunks_of(size):
    return patch("gamine.io.cells.CHARACTERS_PER_CHUNK", size)


@st.composite
def written(draw, rows):
    """Draw a file of these rows. Also return the options that it needs, and the rows' numbers."""
    delimiter = draw(st.sampled_from(",;\t| §"))
    gap = delimiter + draw(st.sampled_from(["", " "]))
    quoting = draw(st.sampled_from(["needed", "all", "spark", "row names"]))
    assume(quoting != "row names" or not re.search("[\r\n]", "".join(map("".join, rows))))
    # Spark's rule is tried only if that of CSV fails, as it does on a quote within a word.
    assume(quoting != "spark" or "\\" not in "".join(map("".join, rows)))

    def cell(text):
        if quoting == "needed" and not re.search(f'["\r\n\t {delimiter}]|^#?$', text):
            return text
        return '"' + text.replace('"', '\\"' if quoting == "spark" else '""') + '"'

    lines, numbers = (
        [*draw(st.sampled_from([[], ["My table", ""]])), gap.join(map(cell, HEADER))],
        [],
    )
    for number, row in enumerate([*rows, ('a"b', "", "")] if quoting == "spark" else rows):
        cells = list(map(cell, row))
        if quoting == "row names":
            cells.insert(0, f'"{number}"')
        elif delimiter != " " and not row[-1]:  # Spreadsheets drop and add empty cells at the end.
            cells = [*cells, ""][: draw(st.integers(2, 4))]
        lines += draw(st.lists(st.sampled_from(["", "  ", "# remark"]), max_size=1))
        lines.append(gap.join(cells))
        numbers.append(len(lines))
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    data = (end.join(lines) + draw(st.sampled_from(["", end]))).encode(encoding)
    options = ReadOptions(delimiter="§" if delimiter == "§" else None)
    return gzip.compress(data) if draw(st.booleans()) else data, options, numbers


@given(ROWS, st.data(), st.integers(1, 200))
def test_a_table_comes_back_the_same(tmp_path, rows, data, size):
    content, options, numbers = data.draw(written(rows))
    (path := tmp_path / "table").write_bytes(content)
    with in_chunks_of(size):
        frame = read_table(path, COLUMNS, options=options).frame
    assert frame.index.tolist() == numbers
    assert list(frame.itertuples(index=False, name=None))[: len(rows)] == rows


NUMBERS = st.sampled_from(["1.250", "1,250", "0.25", "0,5", "7", "", "1.234,5", "1,234.5", "50%"])


@given(st.lists(NUMBERS, min_size=1, max_size=6), st.sampled_from("\t;"), st.integers(1, 30))
def test_no_number_and_no_refusal_depends_on_where_chunks_end(tmp_path, cells, delimiter, size):
    rows = [("node", "score"), *(("a", cell) for cell in cells)]
    (path := tmp_path / "scores").write_text("\n".join(map(delimiter.join, rows)))

    def outcome():
        chunks = read_chunks(path, Columns(rows[0]))
        try:
            return [str(n) for chunk in chunks for n in chunk.numbers("score", allow_empty=True)]
        except InputError as error:
            return str(error)

    whole = outcome()
    with in_chunks_of(size):
        assert outcome() == whole


def test_a_later_chunk_cannot_change_the_decimal_mark(files, cli):
    rows = "a\tb\t0.25\nb\ta\t1.250\na\tc\t0,5\nc\ta\t1.250\n"
    files(scores="source\ttarget\trelevance\n" + rows, costs="node,cost\na,0\nb,1\nc,0\n")
    with in_chunks_of(15):
        said = cli("demote scores --costs costs --out out", status=2).stderr
    assert "row 4: relevance '0,5' has a decimal comma, but other rows have a decimal point" in said


def test_joined_scores_are_found_below_many_single_ones(files):
    singles = "".join(f"n{n},n{n + 1},1\n" for n in range(30))
    files(scores=f"source,target,relevance\n{singles}n30,n0|n1,0.9|0.5\n")
    assert "32 scores" in gamine.demote("scores", {f"n{n}": n % 2 for n in range(31)}, price=0).read


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-le"])
@pytest.mark.parametrize("end", ["", "\n"])
def test_the_first_accent_may_come_late(tmp_path, encoding, end):
    text = "source,target,title\n" + f"a,b,{'c' * 1000}\n" * 5000 + "a,b,café" + end
    (path := tmp_path / "edges").write_bytes(text.encode(encoding))
    assert read_table(path, COLUMNS).cell("title", 5000) == "café"


def test_reading_changes_no_setting_of_the_process(files, exposure):
    files(edges=f"source,target,text\na,a,{'x' * 200_000}\n", costs="node,cost\na,1\n")
    before = csv.field_size_limit(1000)
    try:
        assert (exposure()[0], csv.field_size_limit()) == (pytest.approx(20), 1000)
    finally:
        csv.field_size_limit(before)
