from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.compare import comparison
from gamine.replication.pages.publish import published

with job(snakemake):
    measures = {file: published(file) for file in map(Path, snakemake.input.measures)}
    findings = {file: published(file) for file in map(Path, snakemake.input.findings)}
    print("", *comparison(measures, findings), sep="\n")
