from pathlib import Path

from gamine.replication.datasets.news.simulated import simulate_news
from gamine.replication.datasets.specs import SimulatedNews
from gamine.replication.jobs.script import job

with job(snakemake):
    simulate_news(SimulatedNews(**snakemake.params.raw), Path(snakemake.output[0]).parent)
