"""Tell the results that this folder's .snakemake/ made from those that came by a copy or a clone.

Snakemake compares only dates where it has no record of a result, so it would keep an old one. Two
small files prevent that.

The *stamp* is an input of every job. It gets a new date whenever Snakemake starts, so it is newer
than every result. Snakemake overlooks a newer input only if the result's record holds that input's
checksum. So a result without a record is outdated, and so is every result once the stamp's text
changes.

The *token* is kept both in .snakemake/ and in the preset's folders. If they differ, the results
came from elsewhere, and the run stops so that hours of them are not computed again unasked.
"""

import os
import time
from pathlib import Path
from uuid import uuid4

from gamine.errors import InputError
from gamine.io.atomic import write_text
from gamine.replication.jobs.fingerprints import Makers
from gamine.replication.paths import Paths


def renew_stamp(paths: Paths, *, outdate_all: bool = False) -> None:
    """Give the stamp a new date, and a new text if it is missing or all results are in doubt."""
    if outdate_all or not paths.stamp.exists():
        write_text(paths.stamp, uuid4().hex)
    paths.stamp.touch()


def renew_token(paths: Paths) -> None:
    """Put a new token in every place. Each run does so, or an old backup would pass as current."""
    token = uuid4().hex
    for file in (*map(paths.token_in, paths.folders), paths.token):
        write_text(file, token)


def folders_without_our_token(paths: Paths) -> list[Path]:
    def read(file: Path) -> bytes | None:
        return file.read_bytes() if file.exists() else None

    ours = read(paths.token)
    return [folder for folder in paths.folders if not ours or read(paths.token_in(folder)) != ours]


def results_in(folders: list[Path], makers: Makers) -> list[str]:
    """List the files in these folders that some rule makes."""
    files = (file.as_posix() for top in folders for file in top.rglob("*") if file.is_file())
    return sorted(filter(makers.of, files))


def take_over(paths: Paths, foreign: list[str]) -> None:
    """Mark the folders as ours, and outdate all results if any of them is `foreign`.

    Under `--touch`, Snakemake then gives each outdated result a record, which adopts it.
    """
    if foreign:
        # A file from a machine with another clock could be newer than the stamp.
        a_moment_ago = time.time() - 1
        for file in foreign:
            if Path(file).stat().st_mtime > a_moment_ago:
                os.utime(file, (a_moment_ago, a_moment_ago))
        renew_stamp(paths, outdate_all=True)
    renew_token(paths)


def refusal(foreign: list[str], target: str, arguments: str) -> InputError:
    """Return the error about foreign results, with the two commands that settle it."""
    adopt, remake = (f"snakemake {target} {flag} {arguments}" for flag in ("--touch", "--forceall"))
    lines = [
        f"{len(foreign):,} stored result(s), such as {foreign[0]}, were copied here or made by an "
        "earlier release, so it is not known which settings and code made them.",
        "If you know that they are current, adopt them:",
        adopt.strip(),
        "Or make them again:",
        remake.strip(),
    ]
    return InputError("\n".join(lines))
