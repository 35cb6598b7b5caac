"""What a job leaves behind, besides its result."""

import pandas as pd


def test_jobs_run_beside_a_random_py_and_leave_a_log_and_a_benchmark(tiny):
    (tiny.folder / "random.py").write_text("raise SystemExit('this is not the standard module')")
    assert len(tiny.with_real_python().cells_made_by("measure_grid", "--forceall")) == 2
    for name in ("dataset_own", "cells/own_gamine_figures_grid1", "measure_grid"):
        assert (tiny.folder / f"results/tiny/logs/{name}.log").exists()
        usage = pd.read_csv(tiny.folder / f"results/tiny/benchmarks/{name}.tsv", sep="\t")
        assert list(usage)[:3] == ["s", "h:m:s", "max_rss"]


def test_a_script_that_fails_has_the_cause_in_its_log(tiny):
    (tiny.folder / "costs.csv").write_text("node,cost\na,7\n")
    said = tiny.run("datasets", succeeds=False)
    (cause,) = (tiny.folder / "results/tiny/logs/dataset_own.log").read_text().splitlines()
    assert cause.startswith("Error: costs.csv")
    assert cause in said


def test_a_job_that_is_killed_says_so(tiny):
    (tiny.folder / "mine.py").write_text("import os\ndef f(task): os.kill(os.getpid(), 9)")
    methods = "methods={mine: {file: mine.py, function: f}}"
    said = tiny.with_real_python().run(
        "measure_grid", "--config", methods, make=True, succeeds=False
    )
    assert "killed" in said.lower()
