"""Lists within one cell of text, as JSON, Python, NumPy, PyTorch and PostgreSQL write them."""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

# Numbers stay as they were typed, since they may be ids.
_JSON = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
# A name before a bracket is that of a type, as in np.float32(1.0). One before = or : is a key.
_TOKEN = re.compile(
    rf"""\s*(?:(?P<key>\w+\s*=|(?:{_QUOTED})\s*:)|(?P<quoted>{_QUOTED})"""
    r"""|(?P<opening>[\w.]*\(|[\[{])|(?P<closing>[\])}])|,|(?P<bare>[^\[\](){},]+))""",
    re.DOTALL,
)
_START = re.compile(r"\s*(\[|\{|(array|tensor)\(\[)")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|nan|-?inf")


def parse_json(text: str) -> Any:
    """Parse JSON into lists, records and text."""
    parsed = _JSON.decode(text)
    return _storable(parsed) if "\\ud" in text or "\\uD" in text else parsed


def parse_list(text: str) -> list[Any] | None:
    """Parse a list that is written in a cell, or return None if the text is not a list.

    Its items are text, or lists or records of text.
    """
    if not _START.match(text):
        return None
    with suppress(ValueError, RecursionError):
        return parsed if isinstance(parsed := parse_json(text), list) else None
    with suppress(ValueError, SyntaxError, RecursionError):
        (parsed,) = _items(_TOKEN.finditer(f"{text.strip()}]"), to_the_end=True)
        return parsed if isinstance(parsed, list) else None
    return None


def _items(tokens: Iterator[re.Match[str]], *, to_the_end: bool = False) -> Any:
    """Parse tokens up to the closing bracket: into a record if all have keys, or else a list.

    With `to_the_end`, no token may follow that bracket.
    """
    unnamed: list[Any] = []
    named: dict[str, Any] = {}
    key = None
    for token in tokens:
        if token["closing"]:
            if to_the_end and next(tokens, None):
                break
            return unnamed if unnamed or not named else named
        values = []
        if token["key"]:
            key = token["key"][:-1].strip(" '\"")
        elif token["quoted"]:
            values = [_storable(ast.literal_eval(token["quoted"]))]
        elif opening := token["opening"]:
            inner = _items(tokens)
            is_type = len(opening) > 1 and isinstance(inner, list) and len(inner) == 1
            values = inner if is_type else [inner]
        elif bare := (token["bare"] or "").strip():
            # NumPy puts only spaces between numbers. Other words may be one id.
            values = bare.split() if all(map(_NUMBER.fullmatch, bare.split())) else [bare]
        if values and key is not None:
            named[key], key = values[0], None
        else:
            unnamed += values
    raise ValueError("the brackets do not match")


def _storable(value: Any) -> Any:
    """Spell out each lone half of a surrogate pair, which JSON can hold and UTF-8 cannot."""
    if isinstance(value, list):
        return list(map(_storable, value))
    if isinstance(value, dict):
        return {_storable(key): _storable(item) for key, item in value.items()}
    return value.encode(errors="backslashreplace").decode() if isinstance(value, str) else value
