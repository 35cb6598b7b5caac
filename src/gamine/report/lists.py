"""The lists that a plan changes, before and after."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from gamine.report.stored_run import StoredRun

MOST_SLOTS = 12  # a longer list shows only its changed slots, and at most this many


class Slot(NamedTuple):
    """One position in a list, counted from 1, with its target before and after the plan."""

    number: int
    before: str
    after: str


class ChangedList(NamedTuple):
    source: str
    length: int
    changes: int
    slots: list[Slot]


def changed_lists(run: StoredRun, most: int) -> Iterator[ChangedList]:
    """Up to `most` lists, in the order in which the plan first changes them."""
    sources = run.rewirings.source.unique()[:most]
    if not len(sources) or not (lists := run.lists_of(set(sources))):
        return
    steps = run.rewirings[run.rewirings.source.isin(sources)]
    for source, changes in steps.groupby("source", sort=False):
        after = lists[str(source)]
        slots = list(map(Slot, range(1, len(after) + 1), undone(after, changes), after))
        if len(slots) > MOST_SLOTS:
            slots = [slot for slot in slots if slot.before != slot.after][:MOST_SLOTS]
        yield ChangedList(str(source), len(after), len(changes), slots)


def undone(targets: list[str], steps: pd.DataFrame) -> list[str]:
    """Return a list as it was before these steps, by undoing them from the last to the first."""
    slot_of = {target: slot for slot, target in enumerate(targets)}
    for old, new in zip(steps.old_target[::-1], steps.new_target[::-1], strict=True):
        slot_of[old] = slot_of.pop(new)
    return sorted(slot_of, key=slot_of.__getitem__)
