import os
from pathlib import Path

from gamine.replication.jobs.script import job

with job(snakemake):
    link = Path(snakemake.output[0])
    link.symlink_to(os.path.relpath(snakemake.input[0], link.parent))
