"""Print the paths of a stratified quarter of the paper-scale grid, as targets for snakemake.

Every combination of dataset, d, α, shape and q is there once; the cost functions take turns.
"""

from pathlib import Path

import yaml

from gamine.experiments.cell import cells
from gamine.experiments.measures import grid_axes
from gamine.experiments.settings import load_settings

if __name__ == "__main__":
    presets = (Path("config.yaml"), Path("workflow/presets/paper-scale.yaml"))
    settings = load_settings(*(yaml.safe_load(path.read_bytes()) for path in presets))
    for axes in grid_axes(settings):
        by_cost = [cells(**axes | {"cost": [cost]}) for cost in axes["cost"]]
        for number, alternatives in enumerate(zip(*by_cost, strict=True)):
            print(alternatives[number % len(alternatives)].path(settings.results))
