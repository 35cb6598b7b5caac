"""Load a preset over the default one, and find the files that it reads."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from gamine.errors import InputError
from gamine.replication.paths import PUBLISHED, Paths
from gamine.replication.presets.grid_checks import grid_problems, warn_of_combinations_left_out
from gamine.replication.presets.grids import MethodSpec, MetricSpec
from gamine.replication.presets.method_checks import (
    MissingPackage,
    check_metric,
    with_checked_params,
)
from gamine.replication.presets.problems import problems
from gamine.replication.presets.reading import read_yaml
from gamine.replication.presets.settings import Settings

EXAMPLES = (Path("src/gamine/example"), Path("examples"))  # of data, and of code
# These keys refer to the default's datasets, so a preset with its own does not inherit them.
_DATA_KEYS = (
    *("preset", "raw", "corpora", "datasets", "roles", "own_figures"),
    *("als_sensitivity", "trial_seeds", "harm_sweep", "size_sweep"),
    *("judged_as_video", "timing_datasets", "transfer", "demotion", "walks", "experiments"),
)


def load_preset(
    project: Path, overrides: Mapping[str, Any], files: Sequence[Path] = ()
) -> Settings:
    """Load a preset over the defaults in `project`/config.yaml, and check it.

    `files` are those that the `overrides` came from. Raise `InputError` if the preset is not valid,
    or if a file that the user must supply is missing.
    """
    defaults = read_yaml(project / "config.yaml", "config.yaml")
    if overrides.get("redraw"):
        folders = [*(file.parent for file in files), Path(), project / "workflow/presets"]
        settings = _to_redraw(defaults, overrides, folders)
    else:
        settings = _to_compute(defaults, overrides, project)
    if settings.figure_style:
        from gamine.replication.drawing.style_file import check_style_file  # It loads Matplotlib.

        _require_files({settings.figure_style: "figure_style"})
        check_style_file(settings.figure_style)
    return settings


def _to_compute(
    defaults: Mapping[str, Any], overrides: Mapping[str, Any], project: Path
) -> Settings:
    """Load a preset that computes its own results, and check its files and methods."""
    overrides = _with_present_files(defaults, overrides)
    settings = _with_shipped_example(load_settings(defaults, overrides), project)
    if not (settings.skip_missing and settings.usable(settings.datasets)):
        _require_files(settings.given_files())
    for name, method in settings.methods.items():
        _require_files(dict.fromkeys(filter(None, [method.file, *method.files]), f"methods.{name}"))
    for name, metric in settings.metrics.items():
        _require_files({metric.file: f"metrics.{name}"})
        with suppress(MissingPackage):  # Only the job that needs the package is to fail.
            check_metric(name, metric)
    if settings.mirror:
        folders = (settings.checkout(repository) for _, repository in settings.repositories())
        _require_files(dict.fromkeys(folders, "not in the mirror"))
    warn_of_combinations_left_out(settings)
    for name, method in settings.methods.items():
        # The workflow checks such a method again, if a target uses it.
        with suppress(MissingPackage):
            settings.methods[name] = with_checked_params(name, method)
    return settings


def load_settings(defaults: Mapping[str, Any], overrides: Mapping[str, Any]) -> Settings:
    """Validate the defaults with the overrides applied, and return the settings.

    Each top-level key of the overrides replaces the default's whole; nothing is merged.
    """
    if "datasets" in overrides:
        defaults = {key: value for key, value in defaults.items() if key not in _DATA_KEYS}
        # The default's d would cut a prepared dataset's lists, though nobody asked for that.
        defaults["grid"] = {k: value for k, value in defaults.get("grid", {}).items() if k != "d"}
    try:
        settings = Settings.model_validate({**defaults, **overrides})
    except ValidationError as error:
        lines = list(problems(error, Settings))
    else:
        if not (lines := list(grid_problems(settings))):
            return settings
    raise InputError("\n  ".join(["The configuration is not valid:", *lines]))


def _to_redraw(
    defaults: Mapping[str, Any], overrides: Mapping[str, Any], folders: list[Path]
) -> Settings:
    """Load the preset that `redraw` names, from the first of the folders that has its file.

    Overrides that would change the measures are refused, because the measures are not computed.
    """
    name = overrides["redraw"]
    places = [folder / f"{name}{suffix}" for folder in folders for suffix in (".yaml", ".yml")]
    if not (file := next(filter(Path.is_file, places), None)):
        searched = ", ".join(dict.fromkeys(map(os.path.relpath, folders)))
        raise InputError(f"redraw: there is no file {name}.yaml in {searched}")
    if others := sorted(set(overrides) - {"preset", "redraw", "figure_style"}):
        raise InputError(
            f"this preset only redraws stored measures, so it cannot take {', '.join(others)}; "
            f"to compute them anew, use {os.path.relpath(file)}"
        )
    redrawn = {**read_yaml(file, os.path.relpath(file)), "skip_missing": False}
    settings = load_settings(defaults, {**redrawn, **overrides})
    original = redrawn.get("preset", defaults["preset"])
    for preset in (settings.preset, original):
        if Paths(preset).measure("*").parent.is_dir():
            # Git tracks the published pictures, so styled ones must not take their place.
            is_styled = settings.figure_style and settings.preset == PUBLISHED
            renamed = {"preset": f"{PUBLISHED}-styled"} if is_styled else {}
            return settings.model_copy(update=renamed).with_measures_of(preset, original)
    raise InputError(
        f"redraw: there are no stored measures in {settings.paths.measure('*').parent}"
    )


def _with_present_files(
    defaults: Mapping[str, Any], overrides: Mapping[str, Any]
) -> Mapping[str, Any]:
    """Return the overrides, with each entry's `if_present` applied where its files exist.

    Corpora are handled first, since datasets may name them.
    """
    settings = load_settings(defaults, overrides)
    for section in ("corpora", "datasets"):
        entries = overrides.get(
            section, {} if "datasets" in overrides else defaults.get(section, {})
        )
        for name in entries:
            keys_set: set[str] = set()
            for changes in getattr(settings, section)[name].if_present:
                changed = {**entries, name: entries[name] | changes}
                changed_settings = load_settings(defaults, {**overrides, section: changed})
                named_paths = [Path(value) for value in changes.values() if isinstance(value, str)]
                files = [
                    file
                    for file in getattr(changed_settings, section)[name].files()
                    if file in named_paths
                ]
                files += (
                    changed_settings.corpora[changes["corpus"]].files()
                    if "corpus" in changes
                    else []
                )
                if all(file.exists() for file in files) and keys_set.isdisjoint(changes):
                    entries, overrides = changed, {**overrides, section: changed}
                    keys_set.update(changes)
    return overrides


def _with_shipped_example(settings: Settings, project: Path) -> Settings:
    """Redirect the files of the shipped examples to the project, if they are not in this folder."""
    code: list[MethodSpec | MetricSpec] = [*settings.methods.values(), *settings.metrics.values()]
    moves = {
        file: Path(os.path.relpath(project / file))
        for file in (*settings.given_files(), *filter(None, (entry.file for entry in code)))
        if file.parent in EXAMPLES and not file.exists()
    }

    def moved(value: Any) -> Any:
        if isinstance(value, BaseModel):
            return value.model_copy(update=moved(dict(value)))
        if isinstance(value, dict):
            return {key: moved(item) for key, item in value.items()}
        return moves.get(value, value) if isinstance(value, Path) else value

    return moved(settings) if moves else settings


def absent(files: Mapping[Path, str]) -> list[str]:
    """Return a line for each missing file. `files` maps each file to a hint for the user."""
    return [f"{f}: {hint}" if hint else str(f) for f, hint in files.items() if not f.exists()]


def _require_files(files: Mapping[Path, str]) -> None:
    if lines := absent(files):
        raise InputError("\n  ".join(["This preset needs files that are not there:", *lines]))
