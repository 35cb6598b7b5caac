"""Where a dataset's walks begin, if the preset says so."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.inputs import kinds
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import NodeSet
from gamine.inputs.scores import check_start
from gamine.io.table import Table
from gamine.options.reading import ReadOptions


def read_starts(file: Path, read_options: ReadOptions | None = None) -> Table:
    read_options = read_options or ReadOptions()
    return without_marked_ids(kinds.START.read(file, read_options), read_options.missing)


def starts_among(starts: Table, kept: pd.Series, every_id: pd.Series, origin: Path) -> Floats:
    """Return the walks that begin at each `kept` item. Others in `every_id` were filtered out."""
    ids, others = (pd.Index(each, dtype=object) for each in (kept, every_id[~every_id.isin(kept)]))
    return check_start(starts, NodeSet(ids, np.zeros(len(ids)), str(origin), dropped=others))
