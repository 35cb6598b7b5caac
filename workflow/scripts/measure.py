from pathlib import Path
from pkgutil import resolve_name

from gamine.replication.experiments.saved import save_table
from gamine.replication.jobs.script import job

with job(snakemake):
    rows = resolve_name(snakemake.params.function)(**snakemake.params.arguments)
    save_table(rows, Path(snakemake.output[0]))
