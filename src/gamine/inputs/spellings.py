"""Find ids that may be one item in two spellings, such as Hoax.org and www.hoax.org."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from urllib.parse import unquote

from gamine.doubts import doubt
from gamine.errors import option

EXCEL_DIGITS = 15  # It stores no more of a number, and writes only six of a long one to CSV.
# A file in one of these encodings may have been read as Windows-1252.
OTHER_ENCODINGS = (
    *("utf-8", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "iso8859-2", "macroman"),
    *("shift-jis", "gbk", "euc-kr"),
)
_AROUND_AN_ADDRESS = re.compile(r"^(https?://)?(www\.)?|/$")
_ACCENTS_AND_INVISIBLES = re.compile("[\0-\x1f\xad\u0300-\u036f\u200b-\u200f\u2060\ufeff]")

Pair = tuple[object, object]


def loosely(name: object) -> object:
    """A key that ignores padding, and whether accents are composed."""
    return unicodedata.normalize("NFC", name.strip()) if isinstance(name, str) else name


def very_loosely(name: object) -> object:
    """A key that also ignores case, and how a number is written: `1e5` equals `100000`."""
    text = str(loosely(name)).casefold()
    if text[-1:].isdigit() and not text[0].isalpha():
        with suppress(InvalidOperation):
            if (number := Decimal(text)).is_finite():
                return number
    return text


def similar_pairs(names: Iterable[object], others: Iterable[object]) -> list[Pair]:
    """Pair each of the names that resembles one of the others with that one."""
    if not (names := list(names)):
        return []
    by_key, by_damaged_key = {}, {}
    for other in others:
        by_key[_key(text := str(other))] = other
        for key in _damaged_keys(text):
            by_damaged_key[key] = other
    pairs = []
    for name in names if by_key else ():
        key = _key(text := str(name))
        twins = (by_key.get(key), by_damaged_key.get(key), *map(by_key.get, _damaged_keys(text)))
        pairs += [(name, twin) for twin in twins if twin is not None][:1]
    return pairs


def garbled_pairs(names: Iterable[object]) -> list[Pair]:
    """Pair each name such as `cafÃ©` with its `café`. A file that mixes encodings has both."""
    accented = [name for name in names if isinstance(name, str) and not name.isascii()]
    by_garbled = {
        name.encode(errors="replace").decode("cp1252", "replace"): name for name in accented
    }
    return [(name, by_garbled[name]) for name in accented if name in by_garbled]


def doubt_spellings(origin: str, finding: str, other_origin: str, pairs: list[Pair]) -> None:
    """Doubt ids of `origin` that have a twin in `other_origin`. `finding` says what they lack."""
    if pairs:
        name, twin = pairs[0]
        doubt(
            "ids",
            f"{origin}: {len(pairs):,} id(s) {finding}, though {other_origin} has a similar id, "
            f"such as {name!r} and {twin!r}. If they are one item, {about_spelling(name, twin)}",
        )


def about_spelling(name: object, twin: object) -> str:
    """Return the advice on two spellings of one id."""
    if f"{name}{twin}".isascii():
        return "spell it the same in both"
    return f"spell it the same in both, and save both as UTF-8 or use {option('encoding')}"


def _key(text: str) -> object:
    """A key that ignores case, accents, underscores, and the usual parts of a web address."""
    text = unquote(text)
    if not (text.isascii() and text.isprintable()):
        text = _ACCENTS_AND_INVISIBLES.sub("", unicodedata.normalize("NFKD", text))
    return very_loosely(_AROUND_AN_ADDRESS.sub("", text.strip().casefold()).replace("_", " "))


def _damaged_keys(text: str) -> list[object]:
    """Return the keys that link an id to its form after a wrong encoding, or a spreadsheet."""
    keys: list[object] = []
    if not text.isascii():
        for encoding in OTHER_ENCODINGS:
            with suppress(UnicodeError):
                keys.append(_key(text.encode("cp1252").decode(encoding)))
    elif text.isdigit() and len(text) > 11:
        cut_short = text[:EXCEL_DIGITS].ljust(len(text), "0")
        rounded = (f"{Decimal(text):.{digits - 1}e}" for digits in (6, EXCEL_DIGITS))
        keys += map(Decimal, (cut_short, *rounded))
    return keys
