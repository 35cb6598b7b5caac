"""Carry the user's other columns over to the rewired edges, where they still apply."""

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask, Nodes
from gamine.inputs.rows import LOOKS_LIKE, blanked, heading_words, value_codes


def after_rewiring(
    cells: pd.Series, heading: object, sources: Nodes, old: Nodes, new: Nodes
) -> pd.Series:
    """A rewired row keeps what describes its source or its slot, and gets what describes its new
    target from another row. Anything else was about the old pair, and goes."""
    changed, codes = old != new, value_codes(cells)
    describes_slot = LOOKS_LIKE["rank"].search(heading_words(heading))
    if not changed.any() or describes_slot or np.ptp(codes) == 0 or _follows(codes, sources):
        return cells
    if not _follows(codes, old):
        return blanked(cells, changed)
    row_of = np.full(max(old.max(), new.max()) + 1, -1)
    row_of[old] = np.arange(len(old))
    lacking: Mask = row_of[new] < 0
    return blanked(cells.iloc[row_of[new]].set_axis(cells.index), lacking)


def _follows(codes: Indices, nodes: Nodes) -> bool:
    """Whether rows of one node agree, and there are such rows."""
    example = np.empty(nodes.max() + 1, dtype=codes.dtype)
    example[nodes] = codes
    return bool(np.array_equal(example[nodes], codes) and np.bincount(nodes).max() > 1)
