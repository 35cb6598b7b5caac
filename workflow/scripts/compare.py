from pathlib import Path

from gamine.errors import InputError
from gamine.replication.jobs.script import job
from gamine.replication.pages.compare import compare_output, compare_runs
from gamine.replication.pages.publish import published_measures

with job(snakemake):
    ours, published = list(map(Path, snakemake.input)), published_measures()
    if target := snakemake.params.target:
        lines, agrees = compare_output(target, ours, published)
    else:
        lines, agrees = compare_runs(ours, published, snakemake.params.timed)
    print("", *lines, sep="\n", flush=True)
    if not agrees:
        raise InputError("this run differs from the published one, as listed above")
