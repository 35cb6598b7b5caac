"""How warnings and errors reach the person at the terminal."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from gamine.errors import ConvergenceError, InputError, InputWarning


def say(*lines: str) -> None:
    """Print the lines to stderr, without breaking up a progress bar."""
    from tqdm import tqdm  # `--help` should not wait for it.

    with tqdm.external_write_mode(sys.stderr):
        for line in lines:
            click.echo(line, err=True)


@contextmanager
def plain_messages(show_warning: Callable[[str], None] = say) -> Iterator[None]:
    """Show each warning as one line. On bad input, exit with status 2 and without a traceback."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_: show_warning(f"Warning: {message}")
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


def _cause(error: Exception) -> str:
    """Return an error's message. For an `OSError` about a file, give only the file and reason."""
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)
