"""Write a file whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

SCRATCH_FILES = ".partial-gamine-*"
_open_scratch: set[Path] = set()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix; it replaces `path` if the block succeeds."""
    name = SCRATCH_FILES.replace("*", f"{os.getpid()}-{path.name}")
    with scratch_path(path.with_name(name)) as scratch:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            yield scratch
            scratch.replace(path)
        except OSError as error:
            if error.filename is None or Path(error.filename) == scratch:
                raise OSError(error.errno, error.strerror or str(error), str(path)) from None
            raise


@contextmanager
def scratch_path(path: Path) -> Iterator[Path]:
    """Yield the path, and remove what is there when the block ends or the writes are abandoned."""
    _open_scratch.add(path)
    try:
        yield path
    finally:
        _open_scratch.discard(path)
        _remove([path])


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def abandon_writes() -> None:
    """Remove this process's scratch files. Call this before an exit that skips `finally` blocks."""
    _remove(_open_scratch)


def remove_leftovers(scratch_files: Iterable[Path]) -> None:
    """Remove the scratch files whose process has ended. A killed process leaves them behind."""
    _remove(file for file in scratch_files if not _is_running(file.name.split("-")[2]))


def _is_running(process: str) -> bool:
    """Whether the process with this id may still be writing its scratch file."""
    from psutil import pid_exists  # rarely needed, and slow to import

    # A name without a process id is not one of ours, so that file must stay too.
    return not process.isdecimal() or pid_exists(int(process))


def _remove(files: Iterable[Path]) -> None:
    for file in list(files):
        with suppress(OSError):
            shutil.rmtree(file) if file.is_dir() else file.unlink()
