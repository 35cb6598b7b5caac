from pathlib import Path

from gamine.replication.datasets.specs import SimulatedWalks
from gamine.replication.datasets.walks.simulated import simulate_walks
from gamine.replication.jobs.script import job

with job(snakemake):
    simulate_walks(SimulatedWalks(**snakemake.params.raw), Path(snakemake.output[0]).parent)
