from pathlib import Path

from gamine.replication.datasets.specs import Video
from gamine.replication.datasets.video.log import filter_log
from gamine.replication.jobs.script import job

with job(snakemake):
    filter_log(Video(**snakemake.params.dataset), Path(snakemake.output[0]).parent)
