from pathlib import Path
from pkgutil import resolve_name

from gamine.replication.jobs.script import job

with job(snakemake):
    checkouts = {key: Path(folder) for key, folder in snakemake.input.items() if key != "stamp"}
    resolve_name(snakemake.params.function)(**checkouts, folder=Path(snakemake.output[0]).parent)
