"""The studies: first the paper's, in its order, and then ours.

`leaderboard` is not listed, because it makes a study of each experiment that a preset names.
"""

from importlib import import_module

from gamine.replication.study import Study

MODULES = [
    f"gamine.replication.studies.{name}"
    for name in (
        "theory",
        "data",
        "quality",
        "baselines",
        "mms",
        "timing.study",
        "rewirings",
        "synthetic",
        "graphs",
        "parameters",
        "news",
        "discount",
        "grid",
        "refinement",
        "sensitivity",
        "transfer.study",
        "demotion.study",
        "people.study",
    )
]
STUDIES: list[Study] = [import_module(module).STUDY for module in MODULES]

MEASURES = list(dict.fromkeys(measure for study in STUDIES for measure in study.measures))
OUTPUTS = sorted((out for study in STUDIES for out in study.outputs), key=lambda out: out.target)
CLAIMS = sorted((claim for study in STUDIES for claim in study.claims), key=lambda c: c.number)
PARTS = sorted((part for study in STUDIES for part in study.parts), key=lambda part: part.claim)
