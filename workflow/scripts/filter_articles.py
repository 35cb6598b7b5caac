from pathlib import Path

from gamine.replication.datasets.news.corpus import filter_articles
from gamine.replication.datasets.specs import Corpus
from gamine.replication.jobs.script import job

with job(snakemake):
    filter_articles(Corpus(**snakemake.params.corpus), Path(snakemake.output[0]).parent)
