"""Who is affected: the nodes summed up by harm, and by the user's groups."""

from typing import Any

import pandas as pd

from gamine.io.records import Record
from gamine.model.harm import USUAL_THRESHOLD

MOST_GROUPS = 100


def harmless_below(nodes: pd.DataFrame, summary: Record) -> float:
    """An item is harmless below this cost. A classifier gives no item a cost of 0."""
    least_above_0 = nodes.cost[nodes.cost > 0].min() if nodes.cost.any() else 1
    return summary.get("harmful_from") or (
        least_above_0 if not nodes.cost.all() else USUAL_THRESHOLD
    )


def affected(nodes: pd.DataFrame, line: float) -> dict[str, Any]:
    """Costs below `line` are harmless. `nodes` may count links, in `won` and `lost`."""
    below = f"cost below {line:g}" if nodes.cost[nodes.cost < line].any() else "cost 0"
    harm = nodes.cost.lt(line).map({True: f"Harmless ({below})", False: f"Cost {line:.3g} or more"})
    return {
        "by_harm": _by_group(nodes.assign(group=harm)),
        "by_group": _by_group(nodes) if nodes.group.any() else [],
        "group_count": nodes.group.nunique(),
    }


def _by_group(nodes: pd.DataFrame) -> list[Any]:
    """Rows for the groups whose visits change most, from the largest gain to the largest loss."""
    groups, links = nodes.assign(count=1).groupby("group"), list(nodes.filter(["won", "lost"]))
    table = groups[["count", "visits_before", "visits_after", "change", *links]].sum()
    table = table.join(groups[["exposure_before", "exposure_after"]].mean())
    table["share"] = table.change / table.visits_before.where(table.visits_before > 0)
    table = table.loc[table.change.abs().nlargest(MOST_GROUPS).index]
    return table.sort_values("change", ascending=False).reset_index().to_dict("records")
