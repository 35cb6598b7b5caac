from pathlib import Path

from gamine.replication.jobs.run_record import write_run_record
from gamine.replication.jobs.script import job

with job(snakemake):
    params, output = snakemake.params, Path(snakemake.output[0])
    write_run_record(params.benchmarks, snakemake.threads, output, params.timed)
