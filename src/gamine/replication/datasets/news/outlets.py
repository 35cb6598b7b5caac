"""Labels of news outlets, and the costs that follow from them."""

from pathlib import Path

import pandas as pd

from gamine.errors import InputError
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.replication.datasets.specs import LabelColumns

HIGHEST = {"label": 2, "factuality": 5, "questionable": 1, "conspiracy": 1}
# c_R2 of reliable, unreliable and mixed outlets, which are labelled 0, 1 and 2.
R2_COSTS = {"tables": (0, 0.5, 1), "printed": (1, 0.5, 0), "severity": (0, 1, 0.5)}


def read_outlets(path: Path, names: LabelColumns) -> pd.DataFrame:
    """Read the labels of the outlets that have all four. An empty cell or -1 counts as missing."""
    columns = {field: getattr(names, field) for field in HIGHEST}
    try:
        table = read_table(path, Columns((names.outlet, *columns.values())), columns.values())
    except InputError as error:
        if "no column" not in str(error):
            raise
        hint = "Of NELA-GT's files, labels_all.csv has all four labels"
        raise InputError(f"{error}. {hint}") from None
    labels = pd.DataFrame(index=table.unique_ids(names.outlet))
    for field, column in columns.items():
        values = table.numbers(column, -1, HIGHEST[field], allow_empty=True)
        table.reject(values % 1 > 0, column, "is not a whole number")
        labels[field] = values
    return labels[(labels >= 0).all(axis=1)].astype(int)


def outlet_costs(labels: pd.DataFrame, r2: str = "tables") -> pd.DataFrame:
    """Return each outlet's cost under B1, B2, R1 and R2. `r2` is a key of `R2_COSTS`."""
    costs = {
        "B1": (labels.questionable == 1) | (labels.conspiracy == 1),
        "B2": labels.factuality <= 2,
        "R1": (5 - labels.factuality) / 5,
        "R2": labels.label.map(dict(enumerate(R2_COSTS[r2]))),
    }
    return pd.DataFrame(costs).astype(float)


def outlet_categories(labels: pd.DataFrame) -> pd.Series:
    """Name each outlet's category as Figure 6 does: (factuality, conspiracy, questionable)."""
    triples = labels[["factuality", "conspiracy", "questionable"]].to_numpy().tolist()
    return pd.Series([str(tuple(triple)) for triple in triples], index=labels.index)
