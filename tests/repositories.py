"""Git repositories for the tests, and the real data's copies of other people's."""

import subprocess
import tarfile


def git(folder, *words):
    """Run git as a user who can commit, and return what it prints."""
    settings = ("user.name=test", "user.email=test@example.org", "commit.gpgsign=false")
    command = ["git", *(word for setting in settings for word in ("-c", setting)), *words]
    return subprocess.check_output(command, cwd=folder, text=True).strip()


def commit_all(folder):
    """Make the folder a repository, and return its one commit."""
    for words in ("init --object-format=sha1", "add .", "commit --allow-empty --message all"):
        git(folder, *words.split())
    return git(folder, "rev-parse", "HEAD")


def unpacked(real_data, name, folder, *owners):
    """Unpack an archive of the real data, and return the one repository of each of these owners."""
    with tarfile.open(real_data / f"upstream/{name}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return [next((folder / owner).iterdir()) for owner in owners]
