from gamine.replication.figures.typeset import render_table
from gamine.replication.jobs.script import job

with job(snakemake):
    render_table(snakemake.params.exhibit, snakemake.params.roles)
