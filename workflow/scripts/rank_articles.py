from pathlib import Path

from gamine.replication.datasets.news.rank import rank_articles
from gamine.replication.datasets.specs import News
from gamine.replication.jobs.script import job

with job(snakemake):
    corpus = Path(snakemake.input[0]).parent
    rank_articles(News(**snakemake.params.dataset), corpus, Path(snakemake.output[0]).parent)
