"""How methods and settings are named in figures and tables."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gamine.options.algorithms import ALGORITHMS
from gamine.replication.degrees import WEIGHTED, WHOLE

NAMES = {name: algorithm.label for name, algorithm in ALGORITHMS.items()}
NAMES |= {
    "refined": "Gamine, refined",
    "mms-1.0": "MMS",
    "mms-0.6": "MMS, μ = 0.6",
    "gamine-rank": "Gamine, nDCG by rank",
}
BOUND_ROW, BEFORE = "Bound", "Before"
SETTING_WORDS = {
    "d": "d = {}",
    "alpha": "α = {:g}",
    "shape": "{} shape",
    "cost": "cost {}",
    "quality": "q = {:g}",
    "budget": "budget {:,}",
}
PHRASES = {
    ("d", WHOLE): "whole lists",
    ("shape", WEIGHTED): "clicks by weight",
    ("objective", "max_segregation"): "maximum segregation",
    ("objective", "total_segregation"): "total segregation",
}


def method_name(algorithm: str) -> str:
    return NAMES.get(algorithm, algorithm)


def setting_columns(runs: pd.DataFrame) -> list[str]:
    """List the columns that make a setting, within which methods are compared.

    If each dataset has one cost function and those differ, the cost goes with the dataset instead.
    The same holds for d.
    """
    by_dataset = [
        name
        for name in ("cost", "d")
        if runs[name].nunique() > 1 and runs.groupby("dataset")[name].nunique().max() == 1
    ]
    return [column for column in SETTING_WORDS if column not in by_dataset]


def describe_setting(setting: Mapping[str, Any]) -> str:
    """Return text such as "d = 5, α = 0.05, uniform shape"."""
    return ", ".join(describe(column, value) for column, value in setting.items())


def describe(column: str, value: Any) -> str:
    """Return text such as "d = 5", or the name of a method or a dataset."""
    if column == "algorithm":
        return method_name(value)
    if (column, value) in PHRASES:
        return PHRASES[column, value]
    return SETTING_WORDS.get(column, "{}").format(value)
