"""How problems reach the person at the terminal."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import click

from gamine.errors import ConvergenceError, InputError, InputWarning


@contextmanager
def plain_messages() -> Iterator[None]:
    """Warnings become one line, and bad input exit status 2, without a traceback."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_: click.echo(f"Warning: {message}", err=True)
        try:
            yield
        except BrokenPipeError:
            raise
        except (InputError, ConvergenceError, OSError) as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(2)
        except MemoryError:
            click.echo("Error: this input needs more memory than is free", err=True)
            sys.exit(2)
