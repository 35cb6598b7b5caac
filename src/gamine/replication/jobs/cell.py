"""The command that computes cells. `snakemake -p` prints it, ready for a terminal or a debugger."""

from pathlib import Path

import click

from gamine.io.records import read_record
from gamine.messages import plain_messages
from gamine.replication.experiments.run import run_cells
from gamine.replication.jobs.make import end_with_snakemake

PATH = click.Path(path_type=Path)


@click.command()
@click.option("--datasets", type=PATH, required=True, help="The preset's folder of datasets.")
@click.option("--settings", type=PATH, required=True, help="The file that the rule `cells` wrote.")
@click.option("--method", type=(PATH, str), help="The file and the function of an own method.")
@click.argument("cells", type=PATH, nargs=-1, required=True)
def main(
    datasets: Path, settings: Path, method: tuple[Path, str] | None, cells: tuple[Path, ...]
) -> None:
    """Compute CELLS of one dataset. Each path says which cell it is."""
    end_with_snakemake()
    with plain_messages():
        run_cells(datasets, read_record(settings)["preset"], method, outputs=list(cells))


if __name__ == "__main__":
    main()
