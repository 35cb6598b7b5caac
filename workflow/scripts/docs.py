from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.docs import write_docs
from gamine.replication.pages.overview import Run
from gamine.replication.pages.publish import publish

with job(snakemake):
    params, findings = snakemake.params, list(map(Path, snakemake.input.findings))
    run, templates = Run(**params.run), list(map(Path, snakemake.input.templates))
    exhibits = publish(run, findings, params.exhibits, params.roles)
    write_docs(templates, run, findings, params.measures, exhibits, params.roles, Path("docs"))
