"""Progress bars, which appear only if standard error is a terminal."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from tqdm import tqdm

DELAY = 1.0  # seconds; a quicker stage shows nothing

is_shown = ContextVar("is_shown", default=True)


@contextmanager
def stage(title: str, total: int | None = None, unit: str = "") -> Iterator[tqdm]:
    """Show a progress bar for a stage of work, and yield the bar.

    A thread keeps the bar's clock running while nothing is counted. Without a unit, only the title
    and the clock are shown.
    """
    bar_format, ended = None if unit else "{desc}: {elapsed}", threading.Event()

    def keep_time() -> None:
        while not ended.wait(DELAY):
            bar.update(0)

    with tqdm(
        desc=title,
        total=total,
        unit=unit,
        unit_scale=(total or 10_000) >= 10_000,
        bar_format=bar_format,
        delay=DELAY,
        miniters=0,
        leave=False,
        disable=None if is_shown.get() else True,
    ) as bar:
        clock = threading.Thread(target=keep_time, daemon=True)
        clock.start()
        try:
            yield bar
        finally:
            ended.set()
            clock.join()
