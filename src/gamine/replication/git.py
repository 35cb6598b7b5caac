"""Run git on the repository in a given folder, whatever the environment says."""

import os
import subprocess
from pathlib import Path

# Git sets these variables inside its hooks. If inherited, they would make our commands act on
# another repository.
OTHER_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY")


def run_git(folder: Path, *arguments: str) -> str:
    """Return what the command prints. If it fails, raise `subprocess.CalledProcessError`."""
    inherited = {name: value for name, value in os.environ.items() if name not in OTHER_REPOSITORY}
    # Pinned commits are SHA-1, whatever the user's default for new repositories.
    variables = inherited | {"GIT_TERMINAL_PROMPT": "0", "GIT_DEFAULT_HASH": "sha1"}
    return subprocess.run(
        ["git", *arguments], cwd=folder, env=variables, check=True, capture_output=True, text=True
    ).stdout.removesuffix("\n")
