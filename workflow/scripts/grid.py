from pathlib import Path

from gamine.replication.experiments.curves import write_grid
from gamine.replication.jobs.script import job

with job(snakemake):
    write_grid(list(map(Path, snakemake.input.cells)), Path(snakemake.output[0]))
