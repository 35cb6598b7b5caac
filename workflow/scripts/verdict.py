from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.overview import Run
from gamine.replication.pages.verdict import write_verdict

with job(snakemake):
    page, rows = map(Path, snakemake.output)
    findings = list(map(Path, snakemake.input.findings))
    write_verdict(Run(**snakemake.params.run), findings, page, rows)
