"""Check the ids that have no cost, before they become nodes.

Misread edges, such as a repeated header or an unsplit list, show up here as unknown ids.
"""

import re

import numpy as np
import pandas as pd

from gamine.arrays import Mask, Nodes
from gamine.errors import InputError, examples, warn
from gamine.inputs import missing
from gamine.inputs.nodes import NodeSet, as_index
from gamine.inputs.rows import ENDS, pair_text
from gamine.io.columns import header_key
from gamine.io.table import ROWS_PER_CHUNK, Table

# Ids that look like the name of an edge column.
_HEADING = re.compile(r"(source|target|src|dst|from|to|node|id)(_?(node|id|\d))*")
FEWEST_USERS = 3
ABOUT_USERS = (
    "No source is also a target, so these look like scores or links of users for items, and every "
    "walk would end after one click. Item-to-item scores or links are needed"
)


def look_like_users(sources: np.ndarray, targets: np.ndarray) -> bool:
    """Whether there are several sources, and none of them is also a target."""
    is_source = np.bincount(sources, minlength=targets.max(initial=0) + 1) > 0
    blocks = np.array_split(targets, 1 + len(targets) // ROWS_PER_CHUNK)  # to bound the memory
    return is_source.sum() >= FEWEST_USERS and not any(is_source[block].any() for block in blocks)


def doubt_users(origin: str, sources: np.ndarray, targets: np.ndarray, *, drop_sinks: bool) -> None:
    """Warn of links from users to items. With `drop_sinks`, which would leave nothing, fail."""
    if look_like_users(sources, targets):
        if drop_sinks:
            raise InputError(f"{origin}: {ABOUT_USERS}")
        warn(f"{origin}: {ABOUT_USERS}")


def new_ids(table: Table, unknown: Mask, nodes: NodeSet) -> pd.Index:
    """The ids that appear only in the edges, in the order of their first rows.

    `unknown` marks them, with a column for each end of the edges.
    """
    rows = unknown.any(axis=1)
    new = as_index(pd.unique(table.frame[[*ENDS]][rows].to_numpy(object)[unknown[rows]]))
    check_new_ids(new, table, nodes, has_labelled=not unknown.all())
    return new


def check_new_ids(new: pd.Index, table: Table, nodes: NodeSet, *, has_labelled: bool) -> None:
    """Refuse, or warn of, new ids that suggest that the table was misread.

    `table` has the rows in which the new ids appear. `has_labelled` says whether any row of the
    whole input has a known id.
    """
    texts = [name for name in new if isinstance(name, str)]
    headings: set[object] = {name for name in texts if _HEADING.fullmatch(header_key(name))}
    headings |= {table.headings[end] for end in ENDS if table.headings.get(end) in new}
    if headings and (repeated := table.frame[[*ENDS]].isin(headings).all(axis=1)).any():
        place = int(repeated.argmax())
        table.fail(place, f"{pair_text(table, place)} looks like a header, not like an edge")
    if len(nodes.ids) and len(table) and not has_labelled:
        raise InputError(
            f"{table.origin} and {nodes.origin} have no node in common; "
            f"one has {new[0]!r}, the other {nodes.ids[0]!r}"
        )
    alike = nodes.other_spellings(list(new))
    suspects = {
        f"count as nodes of their own, though {nodes.origin} has them in another spelling": alike,
        "keep their invisible characters": [
            repr(name) for name in texts if name != name.strip() or not name.isprintable()
        ],
        "look like lists, but count as one node each": [
            f"{name!r}; give each target a row" for name in _like_lists(texts, table, nodes)
        ],
        "count as nodes": [repr(name) + hint for name in new if (hint := missing.advice(name))],
    }
    for doubt, cases in suspects.items():
        if cases:
            warn(f"{table.origin}: {len(cases):,} id(s) {doubt}, such as {cases[0]}")


def warn_if_mostly_unlabelled(origin: str, nodes: NodeSet, targets: Nodes) -> None:
    """Warn if most nodes have no cost, or if most edges lead to such nodes."""
    lacking = np.isnan(nodes.costs)
    if max(lacking.mean(), share := lacking[targets].mean() if len(targets) else 0) > 1 / 2:
        busiest = np.argsort(-np.bincount(targets, minlength=len(lacking))[lacking], stable=True)
        warn(
            f"{origin}: {lacking.mean():.0%} of the nodes have no cost in {nodes.origin}, and "
            f"{share:.0%} of the edges lead to them; check that these are ids like those there: "
            f"{examples(nodes.ids[lacking][busiest[:4]].tolist())}"
        )


def _like_lists(texts: list[str], table: Table, nodes: NodeSet) -> list[str]:
    """Ids with a separator that neither a source nor a labelled node has."""
    if not (suspects := [name for name in texts if re.search(r"\S[|;,]\s*\S|^\[.*\]$", name)]):
        return []
    known = "".join(map(str, [*nodes.ids, *table.frame["source"].unique()]))
    marks = {mark for mark in "|;,[" if mark not in known}
    return [name for name in suspects if not marks.isdisjoint(name)]
