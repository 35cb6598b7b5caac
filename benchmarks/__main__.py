"""Run the benchmarks: python -m benchmarks [TABLE]..."""

from pathlib import Path

import click

from benchmarks import tables
from gamine.io.atomic import write_text

TABLES = {
    make.__name__: make
    for make in (
        *(tables.literal, tables.sizes, tables.chain, tables.search, tables.batch),
        *(tables.batch_sizes, tables.refinement, tables.bound, tables.limits),
        *(tables.demotion, tables.formats, tables.fitting, tables.width, tables.waits),
    )
}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(TABLES)))
def main(names: tuple[str, ...]) -> None:
    """Print these tables, by default all, and write each to results/bench."""
    for name in names or TABLES:
        lines = []
        click.echo(f"\n{name}\n")
        for line in TABLES[name]():
            click.echo(line)
            lines.append(line)
        write_text(Path("results/bench", f"{name}.md"), "\n".join(lines) + "\n")


main()
