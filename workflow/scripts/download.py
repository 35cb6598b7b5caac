from pathlib import Path

from gamine.replication.datasets.download import fetch
from gamine.replication.jobs.script import job

with job(snakemake):
    fetch(**snakemake.params.source, output=Path(snakemake.output[0]))
