"""Suggest what a misspelt name may have meant."""

from collections.abc import Iterable
from difflib import get_close_matches

MOST_SUGGESTED = 3
MOST_LISTED = 12


def no_such(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that there is no such name, and give the nearest names that exist.

    >>> no_such("dataset", "site", ["sites", "news"])
    "there is no dataset 'site'; did you mean 'sites'?"
    """
    names = list(dict.fromkeys(known))
    more = f" and {len(names) - MOST_LISTED} more" * (len(names) > MOST_LISTED)
    choices = f"; choose from {', '.join(names[:MOST_LISTED])}{more}" if names else ""
    return f"there is no {kind} {name!r}{suggestion(name, names) or choices}"


def suggestion(name: object, known: Iterable[str]) -> str:
    """Return an ending such as "; did you mean 'sites'?", or "" if no known name is near."""
    by_lower_case, typed = {candidate.lower(): candidate for candidate in known}, str(name).lower()
    # A long name that starts as typed is nearer than a short one that is merely similar.
    start = typed.rpartition(".")[0] or typed
    completions = [candidate for candidate in by_lower_case if candidate.startswith(start)]
    nearest = completions[:MOST_SUGGESTED] or get_close_matches(
        typed, by_lower_case, MOST_SUGGESTED
    )
    names = " or ".join(repr(by_lower_case[candidate]) for candidate in nearest)
    return f"; did you mean {names}?" if nearest else ""
