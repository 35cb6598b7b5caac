from pathlib import Path

from gamine.replication.datasets.video.rank import fit_factors
from gamine.replication.jobs.script import job
from gamine.scoring.als_settings import Als

with job(snakemake):
    fit_factors(
        Als(**snakemake.params.als), Path(snakemake.input.counts), Path(snakemake.output[0])
    )
