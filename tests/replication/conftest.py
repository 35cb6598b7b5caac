import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


class Project:
    """The workflow in a folder of its own."""

    def __init__(self, folder):
        self.folder, self.variables = folder, dict(os.environ)

    def with_workflow(self):
        for name in ("workflow", "profiles", "src/gamine/example"):
            shutil.copytree(ROOT / name, self.folder / name)
        for name in ("Snakefile", "config.yaml", "tests/pipeline/miniature.yaml"):
            shutil.copy(ROOT / name, self.folder)
        return self

    def with_own_source(self):
        """Then it can be edited. Use it for dry runs, or the kernels compile again."""
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "src", self.folder / "src", ignore=skipped, dirs_exist_ok=True)
        self.variables["PYTHONPATH"] = str(self.folder / "src")
        return self

    def kill_when(self, happened, *arguments, preset):
        """Start a run, and kill it and its jobs once this has happened."""
        command = [sys.executable, "-m", "snakemake", *arguments, "--configfile", preset]
        with subprocess.Popen(command, cwd=self.folder, start_new_session=True) as run:
            while not happened():
                assert run.poll() is None
                time.sleep(0.01)
            os.killpg(run.pid, signal.SIGKILL)

    def run(self, *arguments, preset="miniature.yaml", succeeds=True, program="snakemake"):
        command = [sys.executable, "-m", program, *arguments]
        done = subprocess.run(
            command + ["--configfile", preset] * bool(preset),
            cwd=self.folder,
            env=self.variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout[-5000:]
        return done.stdout

    def planned(self, *arguments, **options):
        """The jobs that a run would start, as counts by rule."""
        said = self.run(*arguments, "--dry-run", **options)
        table = said.partition("Job stats:")[2].partition("total")[0]
        return {rule: int(count) for rule, count in map(str.split, table.splitlines()[3:])}

    def cell_times(self):
        return {
            path: path.stat().st_mtime_ns for path in self.folder.glob("results/*/cells/*/*/d*")
        }


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "project").with_workflow()


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The whole miniature preset, made as `make` does. Tests that change it take `moved`."""
    project = Project(tmp_path_factory.mktemp("workflow")).with_workflow()
    project.said = project.run(program="gamine.replication.jobs.make")
    return project


@pytest.fixture
def moved(finished, tmp_path):
    return Project(shutil.copytree(finished.folder, tmp_path / "another place"))
