from pathlib import Path

from gamine.replication.datasets.video.rank import rank_videos
from gamine.replication.jobs.script import job

with job(snakemake):
    counts, factors = Path(snakemake.input.counts), Path(snakemake.input.factors)
    rank_videos(
        snakemake.params.exclude_observed, counts, factors, Path(snakemake.output[0]).parent
    )
