"""Fetch one commit of a public repository."""

import shutil
import subprocess
from pathlib import Path

from gamine.errors import InputError
from gamine.io.atomic import replacing, write_text
from gamine.replication.git import run_git

# These Git attributes override all other settings, so that a checkout changes no byte of a file.
UNCONVERTED = "* -text -ident -filter -working-tree-encoding\n"


def fetch(name: str, commit: str, host: str, patterns: list[str], output: Path) -> None:
    """Fetch the commit's files that match these patterns, as in .gitignore.

    No other file is fetched, and the folder `output` appears only once it is complete.
    """
    url = f"{host.rstrip('/')}/{name}"
    with replacing(output) as checkout:
        checkout.mkdir()
        try:
            run_git(checkout, "init", "--quiet")
            run_git(checkout, "remote", "add", "--", "origin", url)
            run_git(checkout, "config", "core.sparseCheckout", "true")
            run_git(checkout, "config", "core.sparseCheckoutCone", "false")
            write_text(checkout / ".git/info/sparse-checkout", "\n".join([*patterns, ""]))
            write_text(checkout / ".git/info/attributes", UNCONVERTED)
            only_listing = ("--depth=1", "--filter=blob:none")
            run_git(checkout, "fetch", "--quiet", *only_listing, "origin", commit)
            run_git(checkout, "checkout", "--quiet", commit)
            unmatched = [pattern for pattern in patterns if not _files_matching(checkout, pattern)]
        except (OSError, subprocess.CalledProcessError) as error:
            cause = str(getattr(error, "stderr", None) or error).strip()
            raise InputError(
                f"cannot fetch commit {commit} of {url}: {cause}\n"
                f"With a copy in DIR/{name}, pass --config mirror=DIR."
            ) from None
        if unmatched:
            raise InputError(f"commit {commit} of {url} has no file like {', '.join(unmatched)}")
        shutil.rmtree(checkout / ".git")
        shutil.rmtree(output, ignore_errors=True)


def _files_matching(checkout: Path, pattern: str) -> list[str]:
    return run_git(
        checkout, "ls-files", "--cached", "--ignored", f"--exclude={pattern}"
    ).splitlines()
