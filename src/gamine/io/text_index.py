"""Look up many strings in a fixed set of strings, such as a column of ids among the nodes.

Arrow's `index_in` would build its hash table again for each chunk of a file, and its look-ups wait
for memory. With it, `rewire` on a million items takes a third more CPU time.
"""

import numpy as np
import pandas as pd
import pyarrow as pa

from gamine.arrays import Nodes
from gamine.kernels.texts import WORD, Texts, hash_table, look_up
from gamine.threads import in_blocks

CELLS_PER_BLOCK = 100_000


class TextIndex:
    """A hash table of strings, built once and searched for every chunk."""

    def __init__(self, texts: np.ndarray) -> None:
        self._texts = _laid_out(texts)
        self._table = hash_table(self._texts)

    def find(self, cells: pd.Series) -> Nodes:
        """Each cell's position among the texts, or -1. No cell may be missing."""
        positions = np.empty(len(cells), np.int32)

        def fill(rows: slice) -> None:
            positions[rows] = look_up(_laid_out(cells.iloc[rows]), self._texts, self._table)

        in_blocks(fill, len(cells), CELLS_PER_BLOCK, lambda _: None)
        return positions


def _laid_out(texts: np.ndarray | pd.Series) -> Texts:
    """Return the strings as the kernels take them: their offsets, and their padded UTF-8 bytes."""
    array = pa.array(texts, pa.large_string())
    if isinstance(array, pa.ChunkedArray):
        array = array.combine_chunks()
    _, offsets, characters = array.buffers()
    starts = np.frombuffer(offsets, np.int64)[array.offset : array.offset + len(array) + 1]
    used = np.frombuffer(characters or b"", np.uint8)[starts[0] : starts[-1]]
    return starts - starts[0], np.pad(used, (0, WORD))
