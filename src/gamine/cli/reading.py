"""Read the files that a command was given."""

from collections.abc import Iterator
from pathlib import Path

from gamine.inputs import kinds
from gamine.io.table import Table
from gamine.options import ReadOptions
from gamine.progress import stage


def optional_table(kind: kinds.TableKind, path: Path | None, options: ReadOptions) -> Table | None:
    return kind.read(path, options) if path else None


def relevance_chunks(path: Path, options: ReadOptions) -> Iterator[Table]:
    with stage(f"Reading {path.name}", unit="row") as bar:
        for chunk in kinds.RELEVANCE.chunks(path, options):
            yield chunk
            bar.update(len(chunk))
