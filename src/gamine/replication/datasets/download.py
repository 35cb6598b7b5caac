"""Fetch one commit of a public repository."""

import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

from gamine.errors import InputError
from gamine.io.atomic import replacing, write_text
from gamine.replication.git import run_git

# These Git attributes override all other settings, so that a checkout changes no byte of a file.
UNCONVERTED = "* -text -ident -filter -working-tree-encoding\n"
SETTINGS = {
    "core.sparseCheckout": "true",
    "core.sparseCheckoutCone": "false",
    # Git gives up after a minute without a byte from the server.
    "http.lowSpeedLimit": "1",
    "http.lowSpeedTime": "60",
}
LFS_POINTER = b"version https://git-lfs.github.com/spec/"
LINES_SHOWN = 5  # of an error from git, which may have a line for each file


def fetch(name: str, commit: str, host: str, patterns: list[str], output: Path) -> None:
    """Fetch the commit's files that match these patterns, as in .gitignore.

    No other file is fetched, and the folder `output` appears only once it is complete.
    """
    url = f"{host.rstrip('/')}/{name}"
    with replacing(output) as checkout:
        checkout.mkdir()
        try:
            _check_out(checkout, url, commit, patterns)
        except (OSError, InputError, subprocess.CalledProcessError) as error:
            lines = str(getattr(error, "stderr", None) or error).strip().splitlines()
            cause = "\n".join(lines[-LINES_SHOWN:])
            raise InputError(
                f"cannot fetch commit {commit} of {url}: {cause}\n"
                f"With a copy in DIR/{name}, pass --config mirror=DIR."
            ) from None
        shutil.rmtree(checkout / ".git")
        shutil.rmtree(output, ignore_errors=True)


def _check_out(folder: Path, url: str, commit: str, patterns: list[str]) -> None:
    run_git(folder, "init", "--quiet")
    run_git(folder, "remote", "add", "--", "origin", url)
    for key, value in SETTINGS.items():
        run_git(folder, "config", key, value)
    write_text(folder / ".git/info/sparse-checkout", "\n".join([*patterns, ""]))
    write_text(folder / ".git/info/attributes", UNCONVERTED)
    run_git(folder, "fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", commit)
    run_git(folder, "checkout", "--quiet", commit)
    # A checkout can succeed although git could not write some of its files.
    if unwritten := run_git(folder, "ls-files", "--deleted", "--modified").splitlines():
        raise InputError(f"git could not write {unwritten[0]}")
    for pattern in patterns:
        if not run_git(folder, "ls-files", "--cached", "--ignored", f"--exclude={pattern}"):
            raise InputError(f"it has no file like {pattern}")
    refuse_pointers(folder, patterns)


def refuse_pointers(folder: Path, patterns: Iterable[str]) -> None:
    """Stop if a file that matches a pattern is only Git LFS's pointer to the data."""
    files = (file for pattern in patterns for file in folder.glob(pattern.removeprefix("/")))
    for file in filter(Path.is_file, files):
        with file.open("rb") as opened:
            if opened.read(len(LFS_POINTER)) == LFS_POINTER:
                raise InputError(
                    f"{file.relative_to(folder)} is a Git LFS pointer, not the data; "
                    "`git lfs pull` in a clone fetches that"
                )
