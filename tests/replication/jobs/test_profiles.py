"""Our profiles beside a site's, and what `make` says of a cluster's failures."""

import shutil
from pathlib import Path

import pytest
from snakemake.cli import parse_args

from gamine.replication.jobs.workarounds import command_line
from snakemake_logger_plugin_gamine import _cause

ROOT = Path(__file__).parents[3]
SLURM = ["--workflow-profile", "workflow/profiles/slurm"]
SITE = """
cores: 64
default-resources: {slurm_account: lab, slurm_partition: long, runtime: 600, mem: 9GB}
"""


@pytest.fixture
def parsed(tmp_path, monkeypatch):
    """Return what Snakemake makes of a command line, in the project and beside a site's profile."""
    monkeypatch.chdir(ROOT)
    (tmp_path / "config.yaml").write_text(SITE)

    def parse(*words):
        monkeypatch.setattr("sys.argv", ["snakemake", *words])
        command_line.cache_clear()
        return parse_args(list(words))[1]

    yield parse
    command_line.cache_clear()


@pytest.mark.parametrize("ours", [[], SLURM])
def test_a_sites_cores_come_first_and_conda_works_in_the_project(parsed, tmp_path, ours):
    assert parsed(*ours, "--profile", str(tmp_path)).cores == 64
    assert Path(parsed(*ours).conda_prefix).resolve() == ROOT


@pytest.mark.parametrize("ours", [[], [*SLURM, "--executor", "dryrun"]])
def test_a_sites_resources_reach_the_jobs_and_ours_fill_the_gaps(project, ours):
    (project.folder / "site").mkdir()
    (project.folder / "site/config.yaml").write_text(SITE)
    command = ["measure_gadget", "--dry-run", *ours]
    with_site = project.run(*command, "--profile", "site").partition("resources: ")[2]
    for resource in ("slurm_account=lab", "slurm_partition=long", "runtime=600", "mem_mb=9000"):
        assert resource in with_site
    assert ("machine=1" in with_site) == (not ours)
    shutil.rmtree(project.folder / "site")
    assert "mem_mb=4000" in project.run(*command)


def test_a_clusters_reason_and_log_are_shown(tmp_path):
    (ours := tmp_path / "cell.log").touch()
    (slurms := tmp_path / "17.log").write_text("CANCELLED DUE TO TIME LIMIT\n")
    said = _cause("cell", [str(ours), str(slurms)], "SLURM status is: 'TIMEOUT'.")
    assert all(part in said for part in ("TIME LIMIT", "'TIMEOUT'", f"Log: {slurms}"))
    assert "memory" not in said
