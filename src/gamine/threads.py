"""A second core, where the caller allows one. No result depends on whether it is used."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from gamine.errors import setting

WORTH_A_THREAD = 500_000  # work that reads fewer array entries is not worth handing over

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
    return _helper.get() is not None


def both(
    first: Callable[[], First], second: Callable[[], Second], *, worthwhile: bool = True
) -> tuple[First, Second]:
    """Call both, side by side if a core is free. Neither may write what the other reads."""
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
    """Call `work` for each block of rows, two at a time if a core is free. `done` counts rows."""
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
