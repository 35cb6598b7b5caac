from pathlib import Path

from gamine.replication.datasets.specs import SimulatedVideos
from gamine.replication.datasets.video.simulated import simulate_videos
from gamine.replication.jobs.script import job

with job(snakemake):
    simulate_videos(SimulatedVideos(**snakemake.params.raw), Path(snakemake.output[0]).parent)
