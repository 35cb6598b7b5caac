from pathlib import Path

from gamine.replication.datasets.export import export
from gamine.replication.degrees import as_degree
from gamine.replication.jobs.script import job

with job(snakemake):
    folder, files = Path(snakemake.input[0]).parent, list(map(Path, snakemake.output))
    export(folder, as_degree(snakemake.wildcards.d), files)
