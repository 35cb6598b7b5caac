from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.overview import Run
from gamine.replication.pages.verdict import write_verdict

with job(snakemake):
    findings = list(map(Path, snakemake.input.findings))
    write_verdict(Run(**snakemake.params.run), findings, *map(Path, snakemake.output))
