from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.compare import comparison
from gamine.replication.pages.publish import published_measures

with job(snakemake):
    ours = list(map(Path, snakemake.input))
    print("", *comparison(ours, published_measures(), snakemake.params.timed), sep="\n")
