"""Put a run's record, measures, figures, tables and findings where the repository keeps them."""

import filecmp
import shutil
from pathlib import Path

from gamine.io.atomic import replacing
from gamine.replication.drawing.exhibit import Exhibit
from gamine.replication.pages.index import write_index
from gamine.replication.pages.overview import Run
from gamine.replication.pages.verdict import write_verdict
from gamine.replication.paths import PUBLISHED, Paths

PATHS = Paths(PUBLISHED)
ARGUMENTS = ["--configfile", f"workflow/presets/{PUBLISHED}.yaml"]


def published(file: Path) -> Path:
    """Where a file such as results/public/findings.csv is published."""
    return Path(file.parts[0], PUBLISHED, *file.parts[2:])


def published_measures() -> list[Path]:
    pattern = PATHS.measure("*")
    return sorted(pattern.parent.glob(pattern.name))


def publish(
    run: Run, findings: list[Path], exhibits: list[Exhibit], roles: dict[str, str]
) -> list[Exhibit]:
    """Copy a run's record, findings and exhibits, and the measures that those exhibits show.

    Return the exhibits with their new paths.
    """
    paths = Paths(run.preset)
    files = {file for exhibit in exhibits for file in exhibit["inputs"] + exhibit["outputs"]}
    files |= {*findings, *filter(None, [run.facts]), paths.run_record, paths.grid}
    # The preset `published` redraws a figure's other files.
    kept = (file for file in files if file.parent != paths.figures or file.suffix == ".png")
    copies = {published(file): file for file in kept}
    for copy, original in copies.items():
        if not (copy.exists() and filecmp.cmp(original, copy, shallow=False)):
            with replacing(copy) as scratch:
                shutil.copyfile(original, scratch)
    patterns = (PATHS.measure("*"), *PATHS.table("*"), PATHS.figure("*")[0])
    earlier = {file for pattern in patterns for file in pattern.parent.glob(pattern.name)}
    earlier |= set(PATHS.experiment("*").parent.glob("*/*"))
    for file in earlier - set(copies):
        file.unlink()
    run, exhibits = run._replace(preset=PUBLISHED), list(map(_moved, exhibits))
    write_verdict(run, findings, *PATHS.verdicts())
    write_index(run, findings, exhibits, roles, ARGUMENTS, PATHS.page, PATHS.run_record)
    return exhibits


def _moved(exhibit: Exhibit) -> Exhibit:
    inputs, outputs = (list(map(published, exhibit[key])) for key in ("inputs", "outputs"))
    return {**exhibit, "inputs": inputs, "outputs": outputs}
