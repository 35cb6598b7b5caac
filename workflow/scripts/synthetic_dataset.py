from pathlib import Path

from gamine.replication.datasets.specs import SyntheticGraph
from gamine.replication.datasets.synthetic.dataset import build_dataset
from gamine.replication.jobs.script import job

with job(snakemake):
    build_dataset(SyntheticGraph(**snakemake.params.dataset), Path(snakemake.output[0]).parent)
