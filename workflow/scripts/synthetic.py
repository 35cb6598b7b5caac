from pathlib import Path

from gamine.replication.datasets.synthetic.random_graphs import build_synthetic
from gamine.replication.jobs.script import job

with job(snakemake):
    model, size = snakemake.wildcards.model, int(snakemake.wildcards.size)
    build_synthetic(model, size, snakemake.params.seed, Path(snakemake.output[0]))
