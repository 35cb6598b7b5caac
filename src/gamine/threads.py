"""Run work on a second core, where the caller allows one. No result depends on its use."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from gamine.errors import setting

WORTH_A_THREAD = 500_000  # Work that reads fewer array entries is quicker on one thread.

First = TypeVar("First")
Second = TypeVar("Second")

_helper: ContextVar[ThreadPoolExecutor | None] = ContextVar("helper", default=None)


@contextmanager
def second_core() -> Iterator[None]:
    """Let `both` use a second thread inside this block.

    It has no effect on a single core, or if OMP_NUM_THREADS or NUMBA_NUM_THREADS is 1.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [os.environ.get(name) for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")]
    allowed = cores != 1 and "1" not in limits
    with ThreadPoolExecutor(1) as pool, setting(_helper, pool if allowed else None):
        yield


def has_second_core() -> bool:
    """Return whether `both` would use a second thread if it were called here."""
    return _helper.get() is not None


def both(
    first: Callable[[], First], second: Callable[[], Second], *, worthwhile: bool = True
) -> tuple[First, Second]:
    """Call two functions and return their results, in parallel if a second core is free.

    Neither function may write what the other reads. With `worthwhile=False`, they run in turn.
    """
    if not (worthwhile and (pool := _helper.get())):
        return first(), second()
    pending = pool.submit(second)
    try:
        with setting(_helper, None):
            return first(), pending.result()
    finally:
        wait([pending])


def in_blocks(
    work: Callable[[slice], object], rows: int, size: int, done: Callable[[int], object]
) -> None:
    """Call `work` on each slice of `size` rows, two at a time if a second core is free.

    After each slice, `done` is called with the number of rows in it.
    """
    firsts = iter(range(0, rows, size))
    stopped = False

    def take_blocks() -> None:
        nonlocal stopped
        try:
            while not stopped and (first := next(firsts, None)) is not None:
                work(slice(first, min(first + size, rows)))
                done(min(size, rows - first))
        finally:
            stopped = True  # After an error or an interrupt, the other thread must not go on.

    both(take_blocks, take_blocks)
