import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from gamine.io.text_index import TextIndex

TEXTS = st.text("ab\0é猫", max_size=5)


@given(st.lists(TEXTS, min_size=1, unique=True), st.lists(TEXTS, min_size=3), st.integers(0, 2))
def test_it_finds_what_a_dictionary_does_in_any_part_of_a_column(known, wanted, first):
    numbers = {text: number for number, text in enumerate(known)}
    parts = [pd.Series(part, dtype="string[pyarrow]") for part in (wanted, known)]
    for cells in (parts[0].iloc[first:], pd.concat(parts).iloc[first:]):
        found = TextIndex(np.array(known, object)).find(cells)
        assert found.tolist() == [numbers.get(text, -1) for text in cells]


def test_many_ids_that_differ_in_one_character_are_told_apart():
    ids = np.array([f"item-{number}" for number in range(100_000)], object)
    found = TextIndex(ids[::2]).find(pd.Series(ids))
    assert found.tolist() == [-1 if number % 2 else number // 2 for number in range(100_000)]
