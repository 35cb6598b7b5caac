"""Whatever the text, our own parsing gives a table or an `InputError`, and nothing else."""

import math
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamine.errors import InputError
from gamine.inputs import kinds
from gamine.inputs.cell_lists import one_target_per_row
from gamine.io.table import Table
from gamine.io.times import read_times
from gamine.options.reading import ReadOptions

pytestmark = pytest.mark.filterwarnings("error")


def made_of(*pieces, most=14):
    piece = st.one_of(*[st.sampled_from(pieces)] * 9, st.characters(codec="utf-8"))
    return st.lists(piece, max_size=most).map("".join)


def column(name, cells):
    return Table("table", pd.DataFrame({name: cells}, dtype="string[pyarrow]"))


@given(
    made_of("source", "target", "source,target\n", "a,b\n", *'a,;| \t\n\r"\\#%\0\ufeff', most=30),
    st.sampled_from([{}, {"source": 1, "target": 2}]),
    st.sampled_from([None, *"§\\^]- "]),
)
def test_headers_and_rows(tmp_path, text, columns, delimiter):
    (path := tmp_path / "edges").write_bytes(text.encode())
    with suppress(InputError):
        table = kinds.EDGES.read(path, ReadOptions(columns, delimiter=delimiter))
        assert "source" in table and "target" in table
        assert table.frame.index.is_unique


@given(st.lists(made_of(*"019.,+-−eE% '_٣", "000", "nan", "inf", "true", most=6), max_size=3))
def test_numbers(cells):
    with suppress(InputError):
        values = column("cost", cells).numbers("cost", -np.inf)
        assert len(values) == len(cells) and np.isfinite(values).all()


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["", ",.4f", ".3e"]))
def test_a_written_number_is_read_as_python_reads_it(number, form):
    text = format(number, form)
    expected = float(text.replace(",", ""))
    for marks in (".,", ",.") if math.isfinite(expected) else ():
        cells = [cell.translate(str.maketrans(".,", marks)) for cell in (text, "0.5")]
        assert column("cost", cells).numbers("cost", -np.inf)[0] == expected


@given(st.lists(made_of(*"[]{}(),:= '\"\\a1", "array(", "id", "score", "\\ud800").map("[".__add__)))
def test_lists_in_cells(cells):
    with suppress(InputError):
        rows = one_target_per_row(column("target", cells), pd.Index(["a"]))
        assert len(rows.ids("target")) == len(rows)


@pytest.mark.parametrize("cell", ['["a\\ud800"]', "['a\\ud800']", '[["a\\uD800", 1]]'])
def test_half_a_surrogate_pair_is_spelt_out(cell):
    rows = one_target_per_row(column("target", [cell]), pd.Index(["a"]))
    assert list(rows.ids("target")) == ["a\\ud800"]


PARTS = ("2021", "-01", "-13", "/02", "31", "0", "9" * 10, "T", " ", "10:30", ":59", ".", "PM", "Z")


@given(
    st.lists(made_of(*PARTS, "2021-03-04", "+01:00", "May", "e", most=6), min_size=1, max_size=3),
    st.one_of(st.none(), st.sampled_from(["s", "days"]), made_of("%Y", "%d", "%H", "%", most=3)),
)
def test_times(cells, time_format):
    with suppress(InputError):
        assert len(read_times(column("time", cells), time_format).ticks) == len(cells)
