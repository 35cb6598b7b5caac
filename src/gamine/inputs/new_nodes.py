"""Check the ids that have no cost, before they become nodes.

Misread edges, such as a repeated header or an unsplit list, show up here as unknown ids.
"""

import re

import numpy as np
import pandas as pd

from gamine.arrays import Mask
from gamine.doubts import doubt
from gamine.errors import InputError
from gamine.inputs import missing
from gamine.inputs.nodes import NodeSet, as_index
from gamine.inputs.rows import ENDS, pair_text
from gamine.inputs.spellings import doubt_spellings, garbled_pairs, similar_pairs
from gamine.io.columns import header_key
from gamine.io.table import Table

# Ids that look like the name of an edge column.
_HEADING = re.compile(r"(source|target|src|dst|from|to|node|id)(_?(node|id|\d))*")


def new_ids(table: Table, unknown: Mask, nodes: NodeSet) -> pd.Index:
    """The ids that appear only in the edges, in the order of their first rows.

    `unknown` marks them, with a column for each end of the edges.
    """
    rows = unknown.any(axis=1)
    new = as_index(pd.unique(table.frame[[*ENDS]][rows].to_numpy(object)[unknown[rows]]))
    check_new_ids(new, table, nodes, has_labelled=not unknown.all())
    return new


def check_new_ids(new: pd.Index, table: Table, nodes: NodeSet, *, has_labelled: bool) -> None:
    """Refuse or doubt new ids that suggest that the table was misread.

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
        name, other = (similar_pairs(new, nodes.ids) or [(new[0], nodes.ids[0])])[0]
        raise InputError(
            f"{table.origin} and {nodes.origin} have no node in common; "
            f"one has {name!r}, the other {other!r}"
        )
    odd = {name: None for name in texts if name != name.strip() or not name.isprintable()}
    twins = similar_pairs(odd, (name for name in texts if name not in odd))
    suspects = {
        "differ from another in invisible characters": [f"{a!r} and {b!r}" for a, b in twins],
        "are another id in a wrong encoding": [
            f"{a!r} and {b!r}; save the whole file as UTF-8"
            for a, b in (garbled_pairs([*texts, *nodes.ids]) if texts else ())
        ],
        "look like lists, but count as one node each": [
            f"{name!r}; give each target a row" for name in _like_lists(texts, table, nodes)
        ],
        "count as nodes": [repr(name) + hint for name in new if (hint := missing.advice(name))],
    }
    for finding, cases in suspects.items():
        if cases:
            doubt("ids", f"{table.origin}: {len(cases):,} id(s) {finding}, such as {cases[0]}")


def doubt_lost_labels(origin: str, nodes: NodeSet, in_rows: Mask, has_list: Mask) -> None:
    """Doubt the nodes without a cost that resemble a labelled one.

    Two such nodes pass if each has a list of its own, which shows them to be different items.
    """
    labelled = ~np.isnan(nodes.costs)
    with_list, without_list = (in_rows & ~labelled & kind for kind in (has_list, ~has_list))
    pairs = similar_pairs(nodes.ids[with_list], nodes.ids[labelled & ~has_list])
    pairs += similar_pairs(nodes.ids[without_list], nodes.ids[labelled])
    doubt_spellings(origin, "have no cost", nodes.origin, pairs)


def _like_lists(texts: list[str], table: Table, nodes: NodeSet) -> list[str]:
    """Ids with a separator that neither a source nor a labelled node has.

    Titles often have a comma, so that counts only beside a part that is a node.
    """
    if not (suspects := [name for name in texts if re.search(r"\S[|;,]\s*\S|^\[.*\]$", name)]):
        return []
    known = set(map(str, [*nodes.ids, *table.frame["source"].unique()]))
    marks = set("|;,[") - set("".join(known))
    return [
        name
        for name in suspects
        if marks.intersection(name) - {","}
        or ("," in marks and not known.isdisjoint(map(str.strip, name.split(","))))
    ]
