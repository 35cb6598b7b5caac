import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SNAKEMAKE = [sys.executable, "-m", "snakemake"]


class Project:
    """The workflow in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        for name in ("workflow", "profiles", "src/gamine/example"):
            shutil.copytree(ROOT / name, folder / name)
        for name in (
            "Snakefile",
            "config.yaml",
            "environment.yml",
            "tests/pipeline/miniature.yaml",
        ):
            shutil.copy(ROOT / name, folder)

    def kill_after(self, message, preset):
        """Start a run, and kill it and its jobs once it has printed this."""
        command, pipes = [*SNAKEMAKE, "--configfile", preset], {"stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=self.folder, start_new_session=True, **pipes) as run:
            assert any(message in line.decode() for line in run.stderr)
            os.killpg(run.pid, signal.SIGKILL)

    def run(self, *arguments, preset="miniature.yaml", succeeds=True):
        command = [*SNAKEMAKE, *arguments, "--configfile", preset]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        output = done.stdout + done.stderr
        assert (done.returncode == 0) == succeeds, output[-5000:]
        return output

    def planned(self, *arguments, **options):
        """The jobs that a run would start, as counts by rule."""
        said = self.run(*arguments, "--dry-run", **options)
        table = said.partition("Job stats:")[2].partition("total")[0]
        return {rule: int(count) for rule, count in map(str.split, table.splitlines()[3:])}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("workflow"))
    project.run("fig02", "fig27", "fig13", "table10")
    return project
