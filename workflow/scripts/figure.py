from gamine.replication.figures.render import render_figure
from gamine.replication.jobs.script import job

with job(snakemake):
    render_figure(snakemake.params.exhibit, snakemake.params.notes)
