"""Store the headline numbers that belong to no claim, so that each can be looked up.

They have the form of findings, but only the `COLUMNS` below. `part` names the number, and `variant`
gives the conditions under which it was measured.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging.criterion import DECIMALS
from gamine.replication.measures.saved import load_table

COLUMNS = ["part", "dataset", "variant", "seed", "value", "simulated"]


def headlines(tables: list[tuple[Path, Call]]) -> Iterator[pd.DataFrame]:
    """Yield the headline numbers of each measure, given as its file and their function."""
    for file, find in tables:
        for rows in find(load_table(file)):
            yield rows[COLUMNS].round({"value": DECIMALS})
