"""Numbers in words, so that none reads as better than it is."""

from collections.abc import Iterator

from gamine.errors import examples

MOST_UNUSED_LISTED = 8


def counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


def percent(share: float) -> str:
    """Only nothing reads as 0%."""
    return "under 0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def unused_columns(headings: list[object]) -> Iterator[str]:
    if headings:
        yield f"not used: {examples(list(map(str, headings)), MOST_UNUSED_LISTED)}"
