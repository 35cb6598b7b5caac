"""How methods and settings are named in figures and tables."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gamine.options.algorithms import ALGORITHMS

NAMES = {name: algorithm.label for name, algorithm in ALGORITHMS.items()}
NAMES |= {"refined": "Gamine, refined", "mms-1.0": "MMS"}
BOUND_ROW = "Bound"
SETTING_WORDS = {
    "d": "d = {}",
    "alpha": "α = {:g}",
    "shape": "{} shape",
    "cost": "cost {}",
    "quality": "q = {:g}",
    "budget": "budget {:,}",
}


def method_name(algorithm: str) -> str:
    return NAMES.get(algorithm, algorithm)


def setting_columns(runs: pd.DataFrame) -> list[str]:
    """List the columns that make a setting, within which methods are compared.

    If each dataset has one cost function and those differ, the cost goes with the dataset instead.
    """
    by_dataset = runs.cost.nunique() > 1 and runs.groupby("dataset").cost.nunique().max() == 1
    return [column for column in SETTING_WORDS if not (column == "cost" and by_dataset)]


def describe_setting(setting: Mapping[str, Any]) -> str:
    """Return text such as "d = 5, α = 0.05, uniform shape"."""
    return ", ".join(describe(column, value) for column, value in setting.items())


def describe(column: str, value: Any) -> str:
    """Return text such as "d = 5", or the name of a method or a dataset."""
    if column == "algorithm":
        return method_name(value)
    return SETTING_WORDS.get(column, "{}").format(value)
