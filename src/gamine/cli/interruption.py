"""What a command does on Ctrl-C."""

import ctypes
import os
import signal
import socket
import tempfile
import threading
from collections.abc import Callable, Container, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gamine.io.atomic import abandon_writes, scratch_path

_notes: list[Callable[[], str]] = []
# The first thread to handle a signal keeps this until the process ends.
_ending = threading.RLock()


@contextmanager
def quiet_interruption() -> Iterator[None]:
    """On Ctrl-C or SIGTERM, remove unfinished files and end the process at once.

    A KeyboardInterrupt would not do: raised in a finaliser or a library's callback, it is printed
    and ignored. A signal that is ignored or has someone else's handler is left alone.
    """
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            defaults = (signal.SIG_DFL, signal.default_int_handler)
            ours = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) in defaults]
            for number in ours:
                restore.callback(signal.signal, number, signal.signal(number, _interrupt))
            restore.enter_context(_watching(ours))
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


@contextmanager
def _watching(numbers: Container[int]) -> Iterator[None]:
    """Handle these signals in a second thread too, since the main one may be in a long kernel."""
    reader, writer = socket.socketpair()

    def watch() -> None:
        with reader:
            while received := reader.recv(1):
                if received[0] in numbers:
                    _interrupt(received[0])

    threading.Thread(target=watch, daemon=True).start()
    with writer:
        writer.setblocking(False)
        before = signal.set_wakeup_fd(writer.fileno())
        try:
            yield
        finally:
            signal.set_wakeup_fd(before)


def _interrupt(number: int, _: object = None) -> None:
    """Handle a signal: say so, remove unfinished files, and end the process."""
    _ending.acquire()
    os.write(2, os.fsencode("".join(["\nInterrupted.", *(note() for note in _notes), "\n"])))
    abandon_writes()
    if any(map(os.isatty, range(3))):
        # At a terminal, a shell ends its loop or script only if the signal itself ends the command.
        # `signal.signal` would refuse to restore the default from a second thread.
        ctypes.pythonapi.PyOS_setsig(number, None)
        signal.raise_signal(number)
    os._exit(128 + number)
