from pathlib import Path

from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.specs import Prepared
from gamine.replication.jobs.script import job

with job(snakemake):
    build_prepared(Prepared(**snakemake.params.dataset), Path(snakemake.output[0]).parent)
