from pathlib import Path

from gamine.replication.jobs.script import job
from gamine.replication.pages.index import write_index
from gamine.replication.pages.overview import Run

with job(snakemake):
    params, findings = snakemake.params, list(map(Path, snakemake.input.findings))
    run, page = Run(**params.run), Path(snakemake.output[0])
    record = Path(snakemake.input.record) if snakemake.input.record else None
    write_index(run, findings, params.exhibits, params.roles, params.arguments, page, record)
