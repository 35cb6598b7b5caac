from pathlib import Path

from gamine.replication.experiments.scores import score_run
from gamine.replication.jobs.script import job

with job(snakemake):
    run, threshold = Path(snakemake.input.run), float(snakemake.wildcards.mu)
    score_run(run, snakemake.params.datasets, threshold, Path(snakemake.output[0]))
