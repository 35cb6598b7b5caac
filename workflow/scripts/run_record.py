from pathlib import Path

from gamine.replication.jobs.run_record import write_run_record
from gamine.replication.jobs.script import job

with job(snakemake):
    write_run_record(snakemake.params.benchmarks, snakemake.threads, Path(snakemake.output[0]))
