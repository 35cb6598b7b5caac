import csv
import io

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from gamine.io.csv_text import csv_text

TEXTS = st.text('a ,"\r\n=é', max_size=4)


@given(st.lists(st.tuples(TEXTS, st.floats(allow_nan=False), st.integers(-9, 2**62))), TEXTS)
def test_the_csv_module_reads_back_every_id_and_number(rows, heading):
    text = csv_text(pd.DataFrame(rows, columns=[heading, "x", "n"]), ids=[0])
    header, *read = csv.reader(io.StringIO(text, newline=""))
    assert header in ([heading, "x", "n"], [f"'{heading}", "x", "n"])
    assert [(name, float(x), int(n)) for name, x, n in read] == rows


def test_other_kinds_of_cell_are_as_pandas_writes_them():
    table = pd.DataFrame(
        {
            "float": [1.0, None, -2.0],
            "int": pd.array([1, None, 3], "Int64"),
            "bool": [True, False, True],
            "mixed": [(1, "a"), None, 2.5],
            "list": [["a"], [], ["b", "c"]],
            "time": pd.to_datetime(["2021-01-02 03:04:05", None, "2021-01-02 03:04:06"]),
            "kind": pd.Categorical(["x", None, "y,z"]),
        }
    )
    assert csv_text(table) == table.to_csv(index=False, lineterminator="\n")
    assert csv_text(table.head(0), header=False) == ""
