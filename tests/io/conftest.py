from pathlib import Path

import pytest


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Work in an empty folder; `files(edges_csv="...")` writes edges.csv there."""
    monkeypatch.chdir(tmp_path)

    def write(**contents):
        for name, content in contents.items():
            data = content if isinstance(content, bytes) else content.encode()
            Path(name.replace("_", ".")).write_bytes(data)

    return write


@pytest.fixture
def exposure(cli):
    """The total for the files `edges` and `costs`, and the messages."""

    def run(flags="", **options):
        said = cli(f"exposure edges --costs costs {flags}", **options).stderr
        return float(said.rpartition("Total exposure")[2]), said

    return run


@pytest.fixture
def refusal(cli):
    return lambda flags="": cli(f"exposure edges --costs costs {flags}", status=2).stderr
