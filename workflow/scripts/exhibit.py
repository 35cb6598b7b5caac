from gamine.replication.drawing.exhibit import WRITERS, Context
from gamine.replication.jobs.script import job

with job(snakemake):
    exhibit = snakemake.params.exhibit
    WRITERS[exhibit["kind"]](exhibit, Context(**snakemake.params.context))
