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

import pytest
from filelock import FileLock
from warm_python import warm_python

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
# The whole default target would make the tests of the workflow's mechanics slow.
SMALL_DEFAULT = """
rule few:
    input:
        rules.grid.output,
        rules.fig02.output,
"""


class Project:
    """The workflow in a folder of its own. `python` is the executable that runs it and its jobs."""

    def __init__(self, folder, python, preset="miniature.yaml"):
        self.folder, self.python, self.preset, self.variables = folder, python, preset, {}

    def with_real_python(self):
        self.python = sys.executable
        return self

    def with_workflow(self):
        for name in ("workflow", "profiles", "examples", "src/gamine/example"):
            shutil.copytree(ROOT / name, self.folder / name)
        for name in ("Snakefile", "config.yaml", "tests/replication/miniature.yaml"):
            shutil.copy(ROOT / name, self.folder)
        return self

    def with_own_source(self):
        """Then it can be edited. Use it for dry runs, or the kernels compile again."""
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "src", self.folder / "src", ignore=skipped, dirs_exist_ok=True)
        self.variables["PYTHONPATH"] = str(self.folder / "src")
        return self.with_real_python()

    def copy(self, folder, without=()):
        skipped = shutil.ignore_patterns(*without)
        return Project(
            shutil.copytree(self.folder, folder, ignore=skipped), self.python, self.preset
        )

    def command(self, arguments, make=False):
        return [self.python, "-P", "-m", MAKE if make else "snakemake", *self.words(arguments)]

    def words(self, arguments):
        return [*arguments, "--configfile", self.preset] if self.preset else list(arguments)

    def run(self, *arguments, succeeds=True, make=False):
        done = subprocess.run(
            self.command(arguments, make),
            cwd=self.folder,
            env=os.environ | self.variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout[-5000:]
        return done.stdout

    @contextmanager
    def running_until(self, happened, *arguments, make=False, **options):
        """Start a run and wait until this has happened. Afterwards, kill it and its jobs."""
        command = [sys.executable, *self.command(arguments, make)[1:]]
        with subprocess.Popen(command, cwd=self.folder, process_group=0, **options) as run:
            try:
                while not happened():
                    assert run.poll() is None
                    time.sleep(0.01)
                yield run
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(run.pid, signal.SIGKILL)

    def follow_advice(self, refusal, flag=""):
        """Run the last command in a refusal that has this flag."""
        advice = re.findall(rf"\bsnakemake .*{flag}.*", refusal)[-1]
        return Project(self.folder, self.python, preset=None).run(*shlex.split(advice)[1:])

    def paste(self, said, typed="", succeeds=True):
        """Run the shell command that Snakemake has printed, and return what that shows."""
        command = re.search(r"Shell command: (.*jobs\.cell .*)", said)[1]
        shell = {"shell": True, "text": True, "cwd": self.folder, "capture_output": True}
        done = subprocess.run(command, input=typed, **shell)
        assert (done.returncode == 0) == succeeds, done.stderr
        return done.stdout + done.stderr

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


def made_once(tmp_path_factory, python, name, make):
    """Whichever test process first needs this project makes it, and the others wait."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    project, said = Project(folder, python, f"{name}.yaml"), folder.with_suffix(".txt")
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            said.write_text(make(project.with_workflow()))
    project.said = said.read_text()
    return project


@pytest.fixture(scope="session")
def python():
    with warm_python() as executable:
        yield executable


@pytest.fixture
def project(tmp_path, python):
    return Project(tmp_path / "project", python).with_workflow()


@pytest.fixture(scope="session")
def finished(tmp_path_factory, python):
    """The whole miniature preset, made as `make` does. Tests that change it take `moved`."""
    return made_once(tmp_path_factory, python, "miniature", lambda project: project.run(make=True))


@pytest.fixture
def moved(finished, tmp_path):
    return finished.copy(tmp_path / "another place")


@pytest.fixture
def tiny(tmp_path_factory, tmp_path, python):
    """A copy of a finished run on a user's own files, whose edges are in a folder.

    Its default target is only the grid and Figure 2.
    """

    def make(project):
        (project.folder / "edges").mkdir()
        for name in ("edges/edges.csv", "costs.csv", "relevance.csv"):
            shutil.copy(ROOT / "src/gamine/example" / Path(name).name, project.folder / name)
        (project.folder / "tiny.yaml").write_text(TINY)
        with (project.folder / "workflow/rules/outputs.smk").open("a") as rules:
            rules.write(SMALL_DEFAULT)
        snakefile = project.folder / "Snakefile"
        snakefile.write_text(snakefile.read_text().replace('"all"', '"few"'))
        return project.run()

    return made_once(tmp_path_factory, python, "tiny", make).copy(tmp_path / "tiny")
