from pathlib import Path

from gamine.replication.cells.stored import read_cell
from gamine.replication.jobs.script import job
from gamine.replication.measures.scores import score_run

with job(snakemake):
    run = read_cell(Path(snakemake.input.run), snakemake.params.budget)
    threshold = float(snakemake.wildcards.mu)
    score_run(run, snakemake.params.datasets, threshold, Path(snakemake.output[0]))
