"""The lists that a plan changes, before and after."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from gamine.report.results import Results

LONGEST = 12  # of a longer list, only the changes show, and not more than this


class Slot(NamedTuple):
    number: int
    before: str
    after: str


class ChangedList(NamedTuple):
    source: str
    length: int
    changes: int
    slots: list[Slot]


def changed_lists(results: Results, most: int) -> Iterator[ChangedList]:
    """In the order of their first steps."""
    sources = results.rewirings.source.unique()[:most]
    if not len(sources) or (lists := results.lists_of(set(sources))) is None:
        return
    steps = results.rewirings[results.rewirings.source.isin(sources)]
    for source, own in steps.groupby("source", sort=False):
        after = lists[str(source)]
        slots = list(map(Slot, range(1, len(after) + 1), _undone(after, own), after))
        if len(slots) > LONGEST:
            slots = [slot for slot in slots if slot.before != slot.after][:LONGEST]
        yield ChangedList(str(source), len(after), len(own), slots)


def _undone(targets: list[str], steps: pd.DataFrame) -> list[str]:
    slot_of = {target: slot for slot, target in enumerate(targets)}
    for old, new in zip(steps.old_target[::-1], steps.new_target[::-1], strict=True):
        slot_of[old] = slot_of.pop(new)
    return sorted(slot_of, key=slot_of.__getitem__)
