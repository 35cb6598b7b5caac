"""What the studies declare, by name."""

from gamine.replication.drawing.exhibit import Context, content_of
from gamine.replication.drawing.render import draw_figure
from gamine.replication.studies import grid, in_order

OUTPUTS = {output.target: output for output in in_order.OUTPUTS}
FIGURES = [output for target, output in OUTPUTS.items() if target.startswith("fig")]
TABLES = [output for target, output in OUTPUTS.items() if target.startswith("table")]
CLAIMS = {claim.number for claim in in_order.CLAIMS}
PARTS = {part.name: part for part in in_order.PARTS}
ALL_PARTS = PARTS | {part.name: part for part in grid.PARTS}


def exhibit(target, paths, measures=None):
    """Describe an output as its job sees it. Its measures may be in another folder."""
    folder = measures or paths.measure("*").parent
    read = [*OUTPUTS[target].measures, *OUTPUTS[target].optional]
    files = [folder / f"{measure.name}.parquet" for measure in read]
    return OUTPUTS[target].exhibit(paths, files)


def drawn(shown, style=None):
    """Draw a figure as its job would, without saving it."""
    context = Context(style=style)
    return draw_figure(shown, content_of(shown, context), context)
