"""Checksums of files and folders."""

import hashlib
from collections.abc import Iterable
from pathlib import Path


def files_in(path: Path) -> list[Path]:
    """Return the file itself, or all files below a folder, apart from those in `.git`."""
    if not path.is_dir():
        return [path]
    entries = (entry for entry in path.iterdir() if entry.name != ".git" and entry.exists())
    return [file for entry in sorted(entries) for file in files_in(entry)]


def checksum(path: Path) -> str:
    """SHA-256 of a file; for a folder, of its files' names and checksums."""
    if path.is_dir():
        return joint_checksum(path, files_in(path))
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def joint_checksum(folder: Path, files: Iterable[Path]) -> str:
    """Return one SHA-256 over the files' checksums and their paths relative to `folder`."""
    lines = (f"{checksum(file)}  {file.relative_to(folder).as_posix()}\n" for file in sorted(files))
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def checksums(paths: Iterable[Path]) -> dict[str, str]:
    return {path.as_posix(): checksum(path) for path in paths}
