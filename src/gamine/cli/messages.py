"""How problems reach the person at the terminal."""

import atexit
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from gamine.errors import ConvergenceError, InputError, InputWarning
from gamine.io.atomic import abandon_writes

_notes: list[str] = []


def say(*lines: str) -> None:
    """Any progress bar makes way for the lines."""
    from tqdm import tqdm  # `--help` should not wait for it.

    with tqdm.external_write_mode(sys.stderr):
        click.echo("\n".join(lines), err=True)


@contextmanager
def plain_messages() -> Iterator[None]:
    """Show each warning as one line. On bad input, exit with status 2 and without a traceback."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_: say(f"Warning: {message}")
        try:
            yield
        except BrokenPipeError:  # the output's reader has gone, as `head` does; click ends quietly
            raise
        except (InputError, ConvergenceError, OSError) as error:
            say(f"Error: {_cause(error)}")
            sys.exit(2)
        except MemoryError:
            say("Error: this input needs more memory than is free")
            sys.exit(2)


@contextmanager
def quiet_interruption() -> Iterator[None]:
    """On Ctrl-C or SIGTERM, remove unfinished files and end the process at once.

    A KeyboardInterrupt would not do: raised in a finaliser or a library's callback, it is printed
    and ignored. A signal that is ignored or has someone else's handler is left alone.
    """
    with ExitStack() as restore:
        for number in (signal.SIGINT, signal.SIGTERM):
            usual = signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler)
            if usual and threading.current_thread() is threading.main_thread():
                restore.callback(signal.signal, number, signal.signal(number, _interrupt))
        yield


@contextmanager
def on_interruption(note: str) -> Iterator[None]:
    """If the block is interrupted, say this too."""
    _notes.append(note)
    try:
        yield
    finally:
        _notes.pop()


def _interrupt(number: int, _: object) -> None:
    os.write(2, os.fsencode(" ".join(["\nInterrupted.", *_notes]) + "\n"))
    abandon_writes()
    # os._exit skips the exit handlers, in which libraries remove their temporary files.
    atexit._run_exitfuncs()
    os._exit(128 + number)


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)
