"""Columns under other names, or by position."""

import pandas as pd
import pytest

from gamine.errors import InputError, recorded_notes
from gamine.io.columns import Columns
from gamine.io.read import read_table

BY_POSITION = Columns(("target", "source"), headings={"source": [1], "target": [2]})


@pytest.mark.parametrize("name", ["edges.tsv", "edges.csv", "edges.xlsx"])
def test_with_positions_alone_the_first_row_is_data(tmp_path, name):
    rows, path = pd.DataFrame([["a,1", "b", "7"], ["b", "c", "8"]]), tmp_path / name
    if name.endswith("xlsx"):
        rows.to_excel(path, header=False, index=False)
    else:
        rows.to_csv(path, sep="\t" if "tsv" in name else ",", header=False, index=False)
    table = read_table(path, BY_POSITION).frame
    assert table.to_dict("index") == {
        1: {"source": "a,1", "target": "b"},
        2: {"source": "b", "target": "c"},
    }


def test_a_short_first_row_is_not_skipped(tmp_path):
    (path := tmp_path / "edges").write_text("a\nb,c\n")
    with pytest.raises(InputError, match="row 1: no column 2; there are only 1"):
        read_table(path, BY_POSITION)


def test_names_are_tried_in_order_and_a_position_among_them_is_reported(tmp_path):
    (path := tmp_path / "edges").write_text("From,second,Origin\na,b,c\n")
    columns = Columns(("s", "t"), headings={"s": ["origin", "from"], "t": ["to", 2]})
    with recorded_notes() as notes:
        assert read_table(path, columns).frame.to_numpy().tolist() == [["c", "b"]]
    assert notes == {str(path): ["column 2, 'second', is the t"]}
    with pytest.raises(InputError, match="no column 'to' or 'next'"):
        read_table(path, Columns(("t",), headings={"t": ["to", "next"]}))
