"""The command that computes cells. `snakemake -p` prints it, ready for a terminal or a debugger."""

import json
from pathlib import Path

import click

from gamine.messages import plain_messages
from gamine.replication.experiments.methods import Method
from gamine.replication.experiments.run import run_cells
from gamine.replication.jobs.running import started_by_snakemake
from gamine.replication.jobs.script import logged_job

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
    with logged_job(log) if log and started_by_snakemake() else plain_messages():
        entry = Method(**json.loads(method)) if method else None
        run_cells(datasets, json.loads(settings), entry, outputs=list(cells))


if __name__ == "__main__":
    main()
