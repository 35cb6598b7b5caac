import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import preloaded
import pytest
from filelock import FileLock

ROOT = Path(__file__).parents[2]
MAKE = "gamine.replication.jobs.make"
TINY = """
preset: tiny
datasets:
  own: {kind: prepared, edges: edges, relevance: relevance.csv, costs: {harm: costs.csv}}
roles: {small_video: own}
budget: 3
grid: {d: [5], alpha: [0.05], shape: [uniform], quality: [0.0, 0.9]}
"""


class Project:
    """The workflow in a folder of its own."""

    def __init__(self, folder, preset="miniature.yaml"):
        self.folder, self.preset, self.variables = folder, preset, {}

    def with_workflow(self):
        for name in ("workflow", "profiles", "src/gamine/example"):
            shutil.copytree(ROOT / name, self.folder / name)
        for name in ("Snakefile", "config.yaml", "tests/replication/miniature.yaml"):
            shutil.copy(ROOT / name, self.folder)
        return self

    def with_own_source(self):
        """Then it can be edited. Use it for dry runs, or the kernels compile again."""
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "src", self.folder / "src", ignore=skipped, dirs_exist_ok=True)
        self.variables["PYTHONPATH"] = str(self.folder / "src")
        return self

    def copy(self, folder, without=()):
        skipped = shutil.ignore_patterns(*without)
        return Project(shutil.copytree(self.folder, folder, ignore=skipped), self.preset)

    def command(self, arguments, make=False):
        return [sys.executable, "-P", "-m", MAKE if make else "snakemake", *self.words(arguments)]

    def words(self, arguments):
        return [*arguments, "--configfile", self.preset] if self.preset else list(arguments)

    def run(self, *arguments, succeeds=True, make=False):
        if make or self.variables:
            done = subprocess.run(
                self.command(arguments, make),
                cwd=self.folder,
                env=os.environ | self.variables,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            status, said = done.returncode, done.stdout
        else:
            status, said = preloaded.snakemake(self.words(arguments), self.folder)
        assert (status == 0) == succeeds, said[-5000:]
        return said

    @contextmanager
    def running_until(self, happened, *arguments, make=False, **options):
        """Start a run and wait until this has happened. Afterwards, kill it and its jobs."""
        command = self.command(arguments, make)
        with subprocess.Popen(command, cwd=self.folder, process_group=0, **options) as run:
            try:
                while not happened():
                    assert run.poll() is None
                    time.sleep(0.01)
                yield run
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(run.pid, signal.SIGKILL)

    def follow_advice(self, refusal):
        """Run the command with which a refusal ends."""
        advice = [line for line in refusal.splitlines() if line.startswith("snakemake ")][-1]
        return Project(self.folder, preset=None).run(*shlex.split(advice)[1:])

    def paste(self, said, typed=""):
        """Run the shell command that Snakemake has printed, and return what that shows."""
        command = re.search(r"Shell command: (.*jobs\.cell .*)", said)[1]
        shell = {"shell": True, "text": True, "cwd": self.folder}
        return subprocess.check_output(command, input=typed, **shell)

    def planned(self, *arguments):
        """The jobs that a run would start, as counts by rule. All bundles count as `bundles`."""
        said = self.run(*arguments, "--dry-run")
        table = said.partition("Job stats:")[2].partition("total")[0]
        counts = {}
        for rule, count in map(str.split, table.splitlines()[3:]):
            rule = "bundles" if rule.startswith("cells_") else rule
            counts[rule] = counts.get(rule, 0) + int(count)
        return counts

    def cell_times(self):
        return {
            path: path.stat().st_mtime_ns for path in self.folder.glob("results/*/cells/*/*/d*")
        }

    def cells_made_by(self, *arguments):
        before = self.cell_times()
        self.run(*arguments)
        return {path.name for path, date in self.cell_times().items() if date != before.get(path)}


def made_once(tmp_path_factory, name, make):
    """Whichever test process first needs this project makes it, and the others wait."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    project, said = Project(folder, f"{name}.yaml"), folder.with_suffix(".txt")
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            said.write_text(make(project.with_workflow()))
    project.said = said.read_text()
    return project


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "project").with_workflow()


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The whole miniature preset, made as `make` does. Tests that change it take `moved`."""
    return made_once(tmp_path_factory, "miniature", lambda project: project.run(make=True))


@pytest.fixture
def moved(finished, tmp_path):
    return finished.copy(tmp_path / "another place")


@pytest.fixture
def tiny(tmp_path_factory, tmp_path):
    """A copy of a finished run on a user's own files, whose edges are in a folder."""

    def make(project):
        (project.folder / "edges").mkdir()
        for name in ("edges/edges.csv", "costs.csv", "relevance.csv"):
            shutil.copy(ROOT / "src/gamine/example" / Path(name).name, project.folder / name)
        (project.folder / "tiny.yaml").write_text(TINY)
        return project.run()

    return made_once(tmp_path_factory, "tiny", make).copy(tmp_path / "tiny")
