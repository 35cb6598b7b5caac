from pathlib import Path

from gamine.replication.datasets.download import refuse_pointers
from gamine.replication.jobs.script import job

with job(snakemake):
    source = snakemake.params.source
    checkouts = {key: Path(snakemake.input[key]) for key in source.reads}
    for key, folder in checkouts.items():
        refuse_pointers(folder, source.reads[key])
    source.convert(**checkouts, folder=Path(snakemake.output[0]).parent)
