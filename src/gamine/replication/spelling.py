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
    missing = f"there is no {kind} {name!r}"
    by_lower_case = {each.lower(): each for each in names}
    typed = str(name).lower()
    # A long name that starts as typed is nearer than a short one that is merely similar.
    start = typed.rpartition(".")[0] or typed
    completions = [each for each in by_lower_case if each.startswith(start)]
    similar = get_close_matches(typed, by_lower_case, MOST_SUGGESTED)
    if nearest := completions[:MOST_SUGGESTED] or similar:
        return f"{missing}; did you mean {' or '.join(repr(by_lower_case[n]) for n in nearest)}?"
    if not names:
        return missing
    more = f" and {len(names) - MOST_LISTED} more" * (len(names) > MOST_LISTED)
    return f"{missing}; choose from {', '.join(names[:MOST_LISTED])}{more}"
