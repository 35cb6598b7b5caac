from pathlib import Path

from gamine.replication.datasets.specs import Video
from gamine.replication.datasets.video.costs import assign_costs
from gamine.replication.jobs.script import job

with job(snakemake):
    videos, record = Path(snakemake.input.videos), Path(snakemake.input.record)
    assign_costs(
        Video(**snakemake.params.dataset), videos, record, Path(snakemake.output[0]).parent
    )
