"""Refuse input that may not mean what it says, unless the user has accepted it.

A check raises a doubt where the input has two readings with different results, and there is
evidence for the unexpected one. The check then goes on with the input as it stands, so that all
doubts can be reported together.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

from gamine.errors import InputError, is_muted, option, setting

Doubt = Literal[
    "ids", "columns", "labels", "scores", "order", "one-way", "users", "texts", "formulas"
]

_raised: ContextVar[dict[str, Doubt] | None] = ContextVar("raised", default=None)


def doubt(name: Doubt, evidence: str) -> None:
    """Raise a doubt, unless `muted`. Outside `gathered_doubts`, it is an error at once."""
    if is_muted.get():
        return
    if (raised := _raised.get()) is None:
        raise InputError(evidence)
    raised[evidence] = name


@contextmanager
def gathered_doubts(accepted: Collection[str]) -> Iterator[None]:
    """When the block ends, refuse the input with all the doubts that are not `accepted`.

    An error within the block is listed after the doubts, since one of them may be its cause.
    """
    errors = []
    with setting(_raised, {}) as raised:
        try:
            yield
        except InputError as error:
            if set(raised.values()) <= set(accepted):
                raise
            errors.append(str(error))
    if doubts := {evidence: name for evidence, name in raised.items() if name not in accepted}:
        raise InputError(_refusal(doubts, errors))


def _refusal(doubts: dict[str, Doubt], errors: list[str]) -> str:
    """Return the message that gives each doubt with the option that accepts it."""
    problems = [
        f"{evidence}. If it is meant as it stands, use {option('accept', [name])}"
        for evidence, name in doubts.items()
    ]
    if len(problems := problems + errors) == 1:
        return problems[0]
    return "\n- ".join([f"the input has {len(problems)} problems:", *problems])
