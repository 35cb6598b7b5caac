"""Notice links or scores that lead from users to items, where those between items are needed."""

import re

import numpy as np

from gamine.doubts import doubt
from gamine.errors import InputError
from gamine.inputs.rows import ENDS, heading_words
from gamine.io.table import ROWS_PER_CHUNK, Table

FEWEST_USERS = 3
_NEEDED = "A walk goes from item to item, so item-to-item scores or links are needed"
ABOUT_USERS = (
    f"No source is also a target, so these look like scores or links of users for items. {_NEEDED}"
)
_USER = re.compile(r"user|visitor|customer")


def look_like_users(sources: np.ndarray, targets: np.ndarray) -> bool:
    """Whether there are several sources, and none of them is also a target."""
    is_source = np.bincount(sources, minlength=targets.max(initial=0) + 1) > 0
    blocks = np.array_split(targets, 1 + len(targets) // ROWS_PER_CHUNK)  # to bound the memory
    return is_source.sum() >= FEWEST_USERS and not any(is_source[block].any() for block in blocks)


def doubt_users(
    table: Table, sources: np.ndarray, targets: np.ndarray, *, drop_sinks: bool
) -> None:
    """Doubt links from users to items. With `drop_sinks`, which would leave nothing, fail."""
    source, target = (table.headings.get(end, "") for end in ENDS)
    if look_like_users(sources, targets):
        if drop_sinks:
            raise InputError(f"{table.origin}: {ABOUT_USERS}")
        doubt("users", f"{table.origin}: {ABOUT_USERS}")
    # Where users and items are both numbered from 1, only the headings tell them apart.
    elif _USER.match(heading_words(source)) and re.match("item|movie|prod", heading_words(target)):
        doubt("users", f"{table.origin}: its rows lead from {source!r} to {target!r}. {_NEEDED}")
