from pathlib import Path

from gamine.replication.datasets.news.embedding import adopt_embeddings, embed_corpus
from gamine.replication.jobs.script import job

with job(snakemake):
    folder = Path(snakemake.output[0]).parent
    if snakemake.input.given:
        adopt_embeddings(folder, Path(snakemake.input.given))
    else:
        embed_corpus(folder, snakemake.params.model)
