"""Keep the user's other columns in the rewired edges, wherever their values still apply."""

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask, Nodes
from gamine.inputs.rows import LOOKS_LIKE, blanked, heading_words, value_codes


def after_rewiring(
    cells: pd.Series, heading: object, sources: Nodes, old: Nodes, new: Nodes
) -> pd.Series:
    """One column's cells after the plan. `old` and `new` are each row's target before and after.

    A column that describes the source or the slot stays as it is. One that describes the target
    takes the new target's value from another row. Any other column was about the old pair, so its
    rewired rows are emptied.
    """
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
    """Whether a column describes these nodes: each node has one value, and some node recurs."""
    example = np.empty(nodes.max() + 1, dtype=codes.dtype)
    example[nodes] = codes
    return bool(np.array_equal(example[nodes], codes) and np.bincount(nodes).max() > 1)
