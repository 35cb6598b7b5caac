"""Who is affected: the nodes summed up by harm, and by the user's groups."""

from typing import Any

import pandas as pd

from gamine.io.records import Record
from gamine.model.harm import USUAL_THRESHOLD

MOST_GROUPS = 100


def affected(nodes: pd.DataFrame, summary: Record) -> dict[str, Any]:
    """Return the template's tables of totals, by harm and by the user's groups.

    If `nodes` counts links in the columns `won` and `lost`, those are summed too.
    """
    threshold = summary.get("harmful_from") or USUAL_THRESHOLD
    below = f"cost below {threshold:g}" if nodes.cost[~nodes.is_harmful].any() else "cost 0"
    harm = nodes.is_harmful.map(
        {False: f"Harmless ({below})", True: f"Cost {threshold:.3g} or more"}
    )
    return {
        "by_harm": _by_group(nodes.assign(group=harm)),
        "by_group": _by_group(nodes) if nodes.group.any() else [],
        "group_count": nodes.group.nunique(),
        "by_starts": "start" in nodes,
    }


def _by_group(nodes: pd.DataFrame) -> list[Any]:
    """Rows for the groups whose visits change most, from the largest gain to the largest loss."""
    groups, links = nodes.assign(count=1).groupby("group"), list(nodes.filter(["won", "lost"]))
    table = groups[["count", "visits_before", "visits_after", "change", *links]].sum()
    starts = nodes.get("start", pd.Series(1, nodes.index))
    met = (
        nodes[["exposure_before", "exposure_after"]].mul(starts, axis=0).groupby(nodes.group).sum()
    )
    table = table.join(met.div(starts.groupby(nodes.group).sum(), axis=0))
    table["share"] = table.change / table.visits_before.where(table.visits_before > 0)
    table = table.loc[table.change.abs().nlargest(MOST_GROUPS).index]
    return table.sort_values("change", ascending=False).reset_index().to_dict("records")
