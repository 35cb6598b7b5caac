"""Say what a preset lacks for the figures, tables and measures that it cannot make."""

from collections.abc import Container

from gamine.replication.catalogue.measures import recipes
from gamine.replication.catalogue.outputs import FIGURES, OUTPUTS, TABLES
from gamine.replication.catalogue.selection import (
    possible_experiments,
    possible_measures,
    possible_outputs,
)
from gamine.replication.presets.loading import absent
from gamine.replication.presets.settings import Settings

# Each of these measures exists only if the preset has the key that it maps to.
KEY_BEHIND = {
    **dict.fromkeys(("demotion", "demotion_half", "demotion_fifth"), "demotion"),
    **dict.fromkeys(("people_predictions", "people_plans"), "walks"),
    "by_als": "als_sensitivity",
    "by_harm": "harm_sweep",
    "by_size": "size_sweep",
    "timing_by_size": "timing_sizes",
    "transfer": "transfer",
}


def gaps(settings: Settings, measures: Container[str]) -> list[str]:
    """Return lines that say which data the preset goes without, and which outputs are lost."""
    if settings.redraw:
        outputs = possible_outputs(settings, possible_measures(settings))
        names = [output.target for output in outputs if not output.possible_with(measures)]
        shown = possible_experiments(settings, measures)
        names += [name for name in settings.experiments if name not in shown]
        return [f"Left out until their measures are published: {', '.join(names)}"] if names else []
    if not settings.skip_missing or not (lines := absent(settings.given_files())):
        return []
    if skipped := [name for name in settings.roles.values() if not settings.usable([name])]:
        lines.append(f"Datasets left out of all outputs: {', '.join(skipped)}")
    if unmade := [
        exhibit.name for exhibit in (*FIGURES, *TABLES) if not exhibit.possible_with(measures)
    ]:
        lines.append(f"Outputs not made: {', '.join(unmade)}")
    return lines


def why_left_out(target: str, settings: Settings) -> str:
    """Say why the preset has no rule for a target such as `fig04` or `measure_graphs`.

    The answer is empty if the catalogue does not know the target either.
    """
    if target in settings.experiments:
        return f"the preset {settings.preset!r} lacks the data for this experiment"
    by_target = {output.name: [*output.measures, output.needs] for output in OUTPUTS}
    by_target |= {f"measure_{name}": [name] for names in by_target.values() for name in names}
    if not (required := list(filter(None, by_target.get(target, [])))):
        return ""
    if settings.redraw:
        missing = [name for name in required if not settings.paths.measure(name).exists()]
        cause = f"it lacks {', '.join(missing)}" if missing else "it computes none"
        return (
            f"the preset {settings.preset!r} redraws the published measures, and {cause}; "
            f"use the preset {settings.redraw!r}"
        )
    possible = possible_measures(settings)
    needs = dict.fromkeys(_need(name, settings) for name in required if name not in possible)
    return f"it needs {'; and '.join(needs)}, which the preset {settings.preset!r} lacks"


def _need(measure: str, settings: Settings) -> str:
    """Say what a preset must have in order to make this measure."""
    if measure in KEY_BEHIND:
        return f"data under the key `{KEY_BEHIND[measure]}`"
    if not (recipe := recipes(settings).get(measure)):
        return f"the measure {measure}"
    shortfalls = dict.fromkeys(map(recipe.lack, settings.playing(*recipe.roles)))
    words = ["a dataset", " or ".join(shortfalls), "in the role", " or ".join(recipe.roles)]
    return " ".join(filter(None, words))
