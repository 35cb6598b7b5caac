from pathlib import Path

from gamine.replication.cells.stored import read_cell
from gamine.replication.jobs.script import job
from gamine.replication.measures.curves import write_grid

with job(snakemake):
    runs = [read_cell(Path(file), snakemake.params.budget) for file in snakemake.input.cells]
    write_grid(runs, Path(snakemake.output[0]))
