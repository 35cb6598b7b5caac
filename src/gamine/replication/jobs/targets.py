"""Explain a target that the workflow cannot make."""

import os
import re
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from gamine.errors import InputError
from gamine.replication.catalogue import Catalogue
from gamine.replication.cells.cell import NUMBER_PATTERN, Cell
from gamine.replication.cells.methods import BUILT_IN, method_pattern
from gamine.replication.paper import SHAPES
from gamine.replication.presets.settings import Settings
from gamine.replication.spelling import no_such

ADVICE = "To compute all cells again, pass --forcerun cells; for one, name its path and --force."
CELL_PATH = re.compile(
    r"results/[^/]+/(?P<kind>cells|scores)/(?P<dataset>[^/]+)/(?P<algorithm>[^/]+)/(?P<file>[^/]+)"
)
SHAPE_AND_COST = re.compile(r"d(?:\d+|all)_alpha[^_]+_(?P<shape>[^_]+)_(?P<cost>.+)_q[^_]")


def check_targets(
    command: Namespace, catalogue: Catalogue, rules: Sequence[Any], project: Path
) -> None:
    """Stop before any job if the command names something that no rule makes, and say why."""
    if "cells" in (*command.targets, *(command.until or [])):
        raise InputError(f"the rule `cells` only records the cells' settings. {ADVICE}")
    if "cell" in command.named and not command.names_a_cell:
        raise InputError(f"the rule `cell` makes only cells that are named by path. {ADVICE}")
    settings, rule_names = catalogue.settings, {rule.name for rule in rules}
    for target in (name for name in command.named if name not in rule_names):
        path = Path(os.path.relpath(target)).as_posix()
        causes = [*_other_preset(path, settings, project), *_faults_of_cell(path, settings)]
        # Snakemake takes an absolute path as it stands.
        matched = target if Path(target).is_absolute() else path
        if any(rule.is_producer(matched) for rule in rules):
            # A rule accepts any cost function, so only its job would notice a wrong one.
            causes = list(_faults_of_cell(path, settings))
        elif not causes:
            causes = [_why_left_out(target, catalogue) or _nearest(path, rules)]
        if causes:
            raise InputError("\n  ".join([f"No rule to produce {target}:", *causes]))


def _why_left_out(target: str, catalogue: Catalogue) -> str | None:
    """Say why the preset has no rule for a target that other presets have."""
    if catalogue.settings.redraw and (target == "grid" or target.startswith("measure_")):
        return f"this preset only redraws stored measures; use {catalogue.settings.redraw!r}"
    if target.startswith("compare") and catalogue.settings.preset != "public":
        return "only a run of workflow/presets/public.yaml can be compared with ours"
    if target.removeprefix("compare_") in (each["target"] for each in catalogue.shown):
        return "it shows times, which never repeat"
    reason = catalogue.left_out.get(
        "measure_grid" if target in ("grid", "grid_verdict") else target
    )
    copies = [each["target"] for each in catalogue.exhibits if each["target"].startswith(target)]
    return f"{reason}; it has {', '.join(copies)}" if reason and copies else reason


def _other_preset(path: str, settings: Settings, project: Path) -> Iterator[str]:
    """Yield a cause if the path lies in the folders of another preset than the one that runs."""
    match = re.match(r"(?:data|results|figures)/([^/]+)/", path)
    if not match or (preset := match[1]) == settings.preset:
        return
    files = {file.stem: file for file in sorted(project.glob("workflow/presets/*.yaml"))}
    yield f"this command runs the preset {settings.preset!r}, not {preset!r}"
    if preset in files:
        yield f"to run that one, add --configfile {os.path.relpath(files[preset])}"
    elif preset != "demo":
        yield no_such("preset", preset, [settings.preset, "demo", *files])


def _faults_of_cell(path: str, settings: Settings) -> Iterator[str]:
    """Yield what is wrong with each part of the path of a cell, or of a cell's scores."""
    if not (cell := CELL_PATH.fullmatch(path)) or not path.startswith(f"{settings.paths.results}/"):
        return
    if settings.redraw:
        yield f"this preset only redraws stored measures; the cells belong to {settings.redraw!r}"
        return
    dataset, algorithm = cell["dataset"], cell["algorithm"]
    if dataset not in settings.datasets:
        yield no_such("dataset", dataset, settings.datasets)
    pattern = method_pattern(NUMBER_PATTERN, settings.methods, settings.random_methods)
    if not re.fullmatch(pattern, algorithm):
        yield no_such("algorithm", algorithm, [*settings.methods, *BUILT_IN])
    if setting := SHAPE_AND_COST.match(cell["file"]):
        if setting["shape"] not in SHAPES:
            yield no_such("shape", setting["shape"], SHAPES)
        costs = settings.cost_functions(dataset) if dataset in settings.datasets else []
        if costs and setting["cost"] not in costs:
            yield no_such("cost function", setting["cost"], costs)


def _nearest(path: str, rules: Sequence[Any]) -> str:
    """Suggest what a mistyped target may mean: rules for a word, and files for a path."""
    if cell := CELL_PATH.fullmatch(path):
        ending = ".json" if cell["kind"] == "cells" else "_mu1.0.csv"
        example = Path(Cell("", quality=0.95).name).name + ending
        return f"the path must be relative, and end in a name such as {example}"
    fixed = [rule for rule in rules if not rule.has_wildcards()]
    if "/" in path:
        return no_such("result", path, (str(file) for rule in fixed for file in rule.output))
    # Pad the number to two digits, so that "fig4" suggests fig04. By similarity alone, fig34 would
    # rank just as high.
    padded = re.sub(r"(?i)^(fig|tab)(?:ure|le)?[-_ ]?(\d+)", _usual_output_name, path)
    names = [rule.name for rule in fixed if not rule.name.startswith("cells")]
    names.sort(key=lambda name: name.startswith(("fig", "table", "measure")))
    return no_such("target", path, [padded] if padded in names else names)


def _usual_output_name(match: re.Match[str]) -> str:
    return f"{'fig' if match[1].lower() == 'fig' else 'table'}{int(match[2]):02}"
