import os
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from repositories import unpacked

from gamine.cli import main
from gamine.example import copy_example
from gamine.replication.datasets.video.public import convert_crawl

# `THOROUGH=1 make test` tries many more cases, and other ones each time.
THOROUGH = bool(os.environ.get("THOROUGH"))
settings.register_profile(
    "gamine",
    max_examples=1500 if THOROUGH else 60,
    derandomize=not THOROUGH,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("gamine")


@pytest.fixture(scope="session")
def real_data():
    folder = Path(os.environ.get("GAMINE_REAL_DATA", Path(__file__).parents[2] / "shared/data"))
    if not folder.is_dir():
        pytest.skip("the real data is not part of the project; set GAMINE_REAL_DATA to its folder")
    return folder


@pytest.fixture(scope="session")
def crawl(real_data, tmp_path_factory):
    """The real crawl's log and video table."""
    folder = tmp_path_factory.mktemp("crawl")
    owners = ("mika-jpd", "epfl-dlab", "gitit36")
    convert_crawl(*unpacked(real_data, "video", folder, *owners), folder)
    return {"log": folder / "log.csv", "videos": folder / "videos.csv"}


@pytest.fixture
def example(tmp_path, monkeypatch):
    """Work in a folder that holds the shipped example."""
    monkeypatch.chdir(tmp_path)
    copy_example(tmp_path)
    return tmp_path


@pytest.fixture
def cli():
    def run(line, status=0, stdin=None):
        result = CliRunner().invoke(main, shlex.split(line), stdin, catch_exceptions=False)
        assert result.exit_code in ((0, 2) if status is None else (status,)), result.output
        return result

    return run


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


def pytest_make_parametrize_id(val, argname):
    """Packed files hold the time, but parallel workers must agree on the names of the tests."""
    return argname if isinstance(val, bytes) else None


def pytest_collection_modifyitems(items):
    """`make quick` leaves out the tests that run the workflow or read the real data."""
    for item in items:
        if {"python", "real_data"} & {*item.fixturenames}:
            item.add_marker(pytest.mark.slow)
