from pathlib import Path

from gamine.io.records import write_record
from gamine.replication.jobs.script import job

with job(snakemake):
    write_record(Path(snakemake.output[0]), dict(snakemake.params.items()))
