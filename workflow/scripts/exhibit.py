from pkgutil import resolve_name

from gamine.replication.figures.exhibit import WRITERS, Context
from gamine.replication.jobs.script import job

with job(snakemake):
    exhibit = snakemake.params.exhibit
    resolve_name(WRITERS[exhibit["kind"]])(exhibit, Context(**snakemake.params.context))
