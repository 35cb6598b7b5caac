"""A hash table of texts, with open addressing. Texts are laid out as in Arrow."""

import numpy as np
from numpy.typing import NDArray

from gamine.arrays import Indices, Nodes
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.lanes import prefetch

# `Texts` holds the offset at which each text starts, followed by the end of the last text; and the
# bytes of all texts, followed by one word of padding.
Texts = tuple[Indices, NDArray[np.uint8]]
WORD = 8  # bytes
MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio
EMPTY = -1
AHEAD = 12  # About this many texts are compared during one read from memory.


@kernel
def hash_table(texts: Texts) -> Nodes:
    """Build a table in which each slot holds the number of a text, or `EMPTY`.

    At least three slots in four stay empty, so that searches are short.
    """
    size = 4
    while size < 4 * len(texts[0]):
        size *= 2
    table = np.full(size, EMPTY, np.int32)
    for number, slot in enumerate(_first_slots(texts, size)):
        while table[slot] != EMPTY:
            slot = (slot + 1) & (size - 1)
        table[slot] = number
    return table


@kernel
def look_up(queries: Texts, texts: Texts, table: Nodes) -> Nodes:
    """Return the number of each query among `texts`, or `EMPTY` if it is not there.

    A search reads three places in memory, each of which leads to the next. Waiting for them would
    take most of the time, so each is prefetched some queries ahead.
    """
    slots, (starts, characters) = _first_slots(queries, len(table)), texts
    numbers, last = np.empty(len(slots), np.int32), len(slots) - 1
    for place in range(len(slots)):
        prefetch(table, slots[min(place + 3 * AHEAD, last)])
        prefetch(starts, table[slots[min(place + 2 * AHEAD, last)]])
        prefetch(characters, starts[table[slots[min(place + AHEAD, last)]]])
        slot = slots[place]
        while table[slot] != EMPTY and not _equal(queries, place, texts, table[slot]):
            slot = (slot + 1) & (len(table) - 1)
        numbers[place] = table[slot]
    return numbers


@kernel
def _first_slots(texts: Texts, size: int) -> Indices:
    """Hash each text to the slot at which its search begins. `size` must be a power of 2."""
    starts, characters = texts
    slots, half = np.empty(len(starts) - 1, np.int64), np.uint64(32)
    for number in range(len(slots)):
        mixed, end = np.uint64(0), starts[number + 1]
        for place in range(starts[number], end, WORD):
            # A product spreads each bit upwards, and the shift brings the high bits down again.
            mixed = (mixed ^ (mixed >> half) ^ _word(characters, place, end)) * MIXER
        slots[number] = np.int64((mixed ^ (mixed >> half)) * MIXER >> half) & (size - 1)
    return slots


@inlined
def _equal(first: Texts, first_number: int, second: Texts, second_number: int) -> bool:
    (starts, characters), (other_starts, other_characters) = first, second
    here, end = starts[first_number], starts[first_number + 1]
    there, other_end = other_starts[second_number], other_starts[second_number + 1]
    same = end - here == other_end - there
    while same and here < end:
        same = _word(characters, here, end) == _word(other_characters, there, other_end)
        here, there = here + WORD, there + WORD
    return bool(same)


@inlined
def _word(characters: NDArray[np.uint8], place: int, end: int) -> np.uint64:
    """Read eight bytes from `place` as one integer, dropping any from `end` on.

    The loop compiles to a single load.
    """
    word, first = np.uint64(0), np.uint64(place)
    for byte in range(WORD):
        word |= np.uint64(characters[first + np.uint64(byte)]) << np.uint64(8 * byte)
    return word << np.uint64(8 * max(place + WORD - end, 0))
