from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.docs import write_docs
from gamine.replication.pages.overview import Run

with job(snakemake):
    params, findings = snakemake.params, list(map(Path, snakemake.input.findings))
    run, template = Run(**params.run), Path(snakemake.input.template)
    write_docs(template, run, findings, params.measures, params.pictures, params.page)
