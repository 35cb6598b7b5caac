"""Find the texts that a model cannot read, as happens with another script.

Such texts all get much the same vector, and so perfect scores for each other.
"""

from collections.abc import Sequence

from gamine.arrays import Mask
from gamine.doubts import doubt
from gamine.errors import note, option
from gamine.io.table import Table
from gamine.scoring.encoder import MULTILINGUAL, Encoder

MANY_UNREAD = 0.01  # From this share of the texts on, the model does not suit them.


def readable_texts(table: Table, encoder: Encoder) -> Table:
    """Leave out the few texts that the model cannot read. If they are many, doubt them all."""
    if not len(table):
        return table
    unread = encoder.cannot_read(table.frame["text"].astype(str).tolist())
    doubt_unread(table.origin, unread, ids := table.frame["node"].tolist())
    if not 0 < unread.mean() < MANY_UNREAD:
        return table
    left_out = f"left out {unread.sum():,} text(s) that the model cannot read"
    note(table.origin, f"{left_out}, such as that of {ids[unread.argmax()]!r}")
    return table.take(~unread)


def doubt_unread(origin: str, unread: Mask, ids: Sequence[object]) -> None:
    """Doubt the texts of these ids if many are `unread`."""
    if unread.mean() >= MANY_UNREAD:
        doubt(
            "texts",
            f"{origin}: the model does not know the words of {unread.mean():.0%} of the texts, "
            f"such as that of {ids[int(unread.argmax())]!r}, so their scores would mean nothing. "
            f"For languages other than English, use {option('model', MULTILINGUAL)}",
        )
