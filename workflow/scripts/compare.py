from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.compare import comparison
from gamine.replication.pages.publish import published_measures

with job(snakemake):
    print("", *comparison(list(map(Path, snakemake.input)), published_measures()), sep="\n")
