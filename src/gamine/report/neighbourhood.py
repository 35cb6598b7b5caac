"""The items and links around a rewiring, just before and after it, laid out for the template."""

import math
import textwrap
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from gamine.report.lists import undone
from gamine.report.stored_run import StoredRun

MOST_ITEMS, MOST_INCOMING = 8, 2
# The items stand on an ellipse with their names outside it, so that no link crosses a name.
CENTRE, RADII, MARKER = complex(190, 125), complex(72, 108), 11
NAME_WIDTH, NAME_LINES = 14, 3


class Item(NamedTuple):
    """An item in a picture. Points are complex numbers, x + yj, in SVG coordinates."""

    place: complex
    lines: list[str]  # of its name
    name: str
    cost: float

    @property
    def on_the_left(self) -> bool:
        return self.place.real < CENTRE.real


class Link(NamedTuple):
    curve: str  # as an SVG path
    arrowhead: str
    kind: str  # "old", "new" or "same"


class Neighbourhood(NamedTuple):
    step: dict[Any, Any]  # the rewiring's row
    items: list[Item]
    before: list[Link]
    after: list[Link]


def neighbourhoods(run: StoredRun, most: int) -> Iterator[Neighbourhood]:
    """Yield pictures of up to `most` rewirings, each of another source.

    They are the rewirings that gain most, or the first ones where gains are not known.
    """
    if run.edges is None:
        return
    ranked = run.rewirings.sort_values("gain", ascending=False, kind="stable")
    for step in ranked.drop_duplicates("source").head(most).to_dict("records"):
        nodes = run.nodes.loc[_around(step, run)].sort_values("cost", kind="stable")
        items = {
            node: _item(number / len(nodes), name or node, cost)
            for number, (node, name, cost) in enumerate(nodes[["node", "name", "cost"]].to_numpy())
        }
        source = step["source"]
        others = [
            _link(items[start], items[end], "same")
            for start, targets in _lists_before(step, items, run).items()
            for end in targets
            if end in items and end != start and (start, end) != (source, step["old_target"])
        ]
        old, new = (
            _link(items[source], items[step[f"{kind}_target"]], kind) for kind in ("old", "new")
        )
        yield Neighbourhood(step, list(items.values()), [*others, old], [*others, new])


def _lists_before(
    step: dict[Any, Any], sources: Collection[str], run: StoredRun
) -> dict[str, list[str]]:
    """Return the lists of these sources as they were just before this step."""
    later = run.rewirings[run.rewirings.step >= step["step"]]
    lists = run.lists_of(set(sources))
    return {
        source: undone(targets, later[later.source == source]) for source, targets in lists.items()
    }


def _around(step: dict[Any, Any], run: StoredRun) -> list[str]:
    """Choose the items of a step's picture.

    First come the source and its old and new target, then the most visited items that link to the
    source, and then items that the first three link to.
    """
    assert run.edges is not None
    ends = [step["source"], step["old_target"], step["new_target"]]
    incoming = run.edges.source[run.edges.target == step["source"]].tolist()
    busiest = run.nodes.visits_before[incoming].nlargest(MOST_INCOMING).index
    lists = _lists_before(step, ends, run)
    # Taking turns keeps one long list from filling the picture.
    onward = (
        lists[end][n] for n in range(MOST_ITEMS) for end in ends if n < len(lists.get(end, ()))
    )
    return list(dict.fromkeys([*ends, *busiest, *onward]))[:MOST_ITEMS]


def _item(turn: float, name: str, cost: float) -> Item:
    """Place an item on the ellipse.

    `turn` is its share of the way around, which runs down the left side and up the right.
    """
    angle = 2 * math.pi * turn + math.pi / MOST_ITEMS
    place = CENTRE - complex(RADII.real * math.sin(angle), RADII.imag * math.cos(angle))
    lines = textwrap.wrap(name, NAME_WIDTH, max_lines=NAME_LINES, placeholder="…")
    return Item(place, lines, name, cost)


def _link(source: Item, target: Item, kind: str) -> Link:
    """Draw an arrow. It bends a little to its right, so that a link and its reverse stay apart."""
    start, end = source.place, target.place
    bend = (start + end) / 2 + (end - start) * 0.08j
    if source is target:  # A self-loop goes out towards the centre, and back.
        bend = (start + CENTRE) / 2
    leaving, back = ((bend - tip) / abs(bend - tip) for tip in (start, end))
    tip, size = end + MARKER * back, 7 if kind == "same" else 11
    curve = (start + MARKER * leaving, bend, tip + size * back)
    head = (tip, tip + size * back * (1 + 0.45j), tip + size * back * (1 - 0.45j))
    return Link(
        "M{} Q{} {}".format(*map(_point, curve)), "M{} {} {}z".format(*map(_point, head)), kind
    )


def _point(place: complex) -> str:
    return f"{place.real:.1f},{place.imag:.1f}"
