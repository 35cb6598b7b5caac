from pathlib import Path

from gamine.replication.cells.stored import read_cell
from gamine.replication.jobs.script import job
from gamine.replication.measures.saved import save_table

with job(snakemake):
    (compute,), arguments = snakemake.params.compute, snakemake.params.arguments
    if files := snakemake.input.cells:
        arguments["runs"] = [read_cell(Path(file), snakemake.params.budget) for file in files]
    save_table(compute(**arguments), Path(snakemake.output[0]))
