"""Read the files that earlier jobs stored, and say how to make a damaged one again."""

import os
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar
from zipfile import BadZipFile

from gamine.errors import InputError

# The workflow puts the arguments that choose the preset here, if it can make the preset's results.
PRESET_VARIABLE = "GAMINE_PRESET_ARGUMENTS"

Content = TypeVar("Content")


def read_stored(read: Callable[..., Content], path: Path, **options: Any) -> Content:
    """Return what `read` makes of the file, or raise the error of `damaged`."""
    try:
        return read(path, **options)
    except (OSError, EOFError, ValueError, KeyError, BadZipFile) as error:
        cause = str(getattr(error, "strerror", None) or error).removeprefix(f"{path}: ")
        raise damaged(path, " ".join(cause.split()).rstrip(".")) from None


def damaged(path: Path, cause: str) -> InputError:
    """Return an error of one line, with the file, the cause and the command that remakes it."""
    message = f"{path} cannot be used: {cause}."
    if (arguments := os.environ.get(PRESET_VARIABLE)) is None:
        return InputError(message)
    command = f"snakemake {shlex.quote(path.as_posix())} --force {arguments}".strip()
    return InputError(f"{message} To make it again, run: {command}")
