"""What a command does on Ctrl-C."""

import os
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gamine.io.atomic import abandon_writes, scratch_path

_notes: list[Callable[[], str]] = []


@contextmanager
def quiet_interruption() -> Iterator[None]:
    """On Ctrl-C or SIGTERM, remove unfinished files and end the process at once.

    A KeyboardInterrupt would not do: raised in a finaliser or a library's callback, it is printed
    and ignored. A signal that is ignored or has someone else's handler is left alone.
    """
    with ExitStack() as restore:
        for number in (signal.SIGINT, signal.SIGTERM):
            has_default_handler = signal.getsignal(number) in (
                signal.SIG_DFL,
                signal.default_int_handler,
            )
            if has_default_handler and threading.current_thread() is threading.main_thread():
                restore.callback(signal.signal, number, signal.signal(number, _interrupt))
        # Such an end skips the exit handlers, in which libraries remove their temporary files. So
        # those files go into a folder that is removed with our own.
        with suppress(OSError):
            folder = restore.enter_context(scratch_path(Path(tempfile.mkdtemp(prefix="gamine-"))))
            restore.callback(setattr, tempfile, "tempdir", tempfile.tempdir)
            tempfile.tempdir = str(folder)
        yield


@contextmanager
def on_interruption(note: Callable[[], str]) -> Iterator[None]:
    """If the block is interrupted, also say what `note` returns."""
    _notes.append(note)
    try:
        yield
    finally:
        _notes.pop()


def _interrupt(number: int, _: object) -> None:
    """Handle a signal: say so, remove unfinished files, and end the process."""
    os.write(2, os.fsencode("".join(["\nInterrupted.", *(note() for note in _notes), "\n"])))
    abandon_writes()
    if any(map(os.isatty, range(3))):
        # At a terminal, a shell ends its loop or script only if the signal itself ends the command.
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
    os._exit(128 + number)
