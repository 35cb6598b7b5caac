"""Run Snakemake in a fork of a process that has done its imports, the bulk of a short run."""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(["snakemake.cli", "gamine.replication.catalogue.selection"])


def snakemake(arguments, folder):
    """The exit status, and all that it printed."""
    with tempfile.NamedTemporaryFile() as said:
        process = CONTEXT.Process(target=_main, args=(arguments, folder, said.name))
        process.start()
        process.join()
        return process.exitcode, Path(said.name).read_text()


def _main(arguments, folder, said):
    from snakemake.cli import main

    os.chdir(folder)
    with Path(said).open("a") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    sys.argv = ["snakemake", *arguments]
    main()
