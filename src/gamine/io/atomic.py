"""Write a file whole or not at all."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

SCRATCH_FILES = ".partial-*"
_open_scratch: set[Path] = set()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix; it replaces `path` if the block succeeds."""
    scratch = path.with_name(f".partial-{os.getpid()}-{path.name}")
    _open_scratch.add(scratch)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(path)
    except OSError as error:
        if error.filename is None or Path(error.filename) == scratch:
            raise OSError(error.errno, error.strerror or str(error), str(path)) from None
        raise
    finally:
        _open_scratch.discard(scratch)
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def abandon_writes() -> None:
    """For a process that is about to end without unwinding."""
    _remove(_open_scratch)


def remove_leftovers(scratch_files: Iterable[Path]) -> None:
    """Those of processes that were killed."""
    _remove(file for file in scratch_files if not _is_running(file.name.split("-")[1]))


def _is_running(process: str) -> bool:
    if os.name != "posix":  # where a file that is still open cannot be removed
        return False
    try:
        os.kill(int(process), 0)
    except (ValueError, OSError) as error:  # without a number, the file is not one of ours
        return not isinstance(error, ProcessLookupError)
    return True


def _remove(files: Iterable[Path]) -> None:
    for file in list(files):
        with suppress(OSError):
            file.unlink()
