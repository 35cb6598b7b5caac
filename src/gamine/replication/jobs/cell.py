"""The command that computes cells. `snakemake -p` prints it, ready for a terminal or a debugger."""

import json
import os
from pathlib import Path

import click

from gamine.messages import plain_messages
from gamine.replication.cells.methods import Method
from gamine.replication.cells.run import run_cells
from gamine.replication.jobs.script import logged_job
from gamine.replication.stored import PRESET_VARIABLE

PATH = click.Path(path_type=Path)


@click.command()
@click.option("--datasets", type=PATH, required=True, help="The preset's folder of datasets.")
@click.option("--settings", required=True, help="The settings that all cells share, as JSON.")
@click.option("--method", help="The method's entry in the preset, as JSON, unless it is built in.")
@click.option("--log", type=PATH, help="Where messages go, if Snakemake runs this command.")
@click.argument("cells", type=PATH, nargs=-1, required=True)
def main(
    datasets: Path,
    settings: str,
    method: str | None,
    log: Path | None,
    cells: tuple[Path, ...],
) -> None:
    """Compute CELLS of one dataset. Each path says which cell it is."""
    # Whoever pastes the command into a terminal wants to see its errors there.
    by_snakemake = PRESET_VARIABLE in os.environ
    with logged_job(log) if log and by_snakemake else plain_messages():
        entry = Method(**json.loads(method)) if method else None
        run_cells(datasets, json.loads(settings), entry, outputs=list(cells))


if __name__ == "__main__":
    main()
