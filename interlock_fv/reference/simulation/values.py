"""Reads the single values of a scenario file: numbers, times of day, flags and names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction

from interlock_fv.source.errors import refuse, suggest
from interlock_fv.source.numbers import Exact, exact, spell
from interlock_fv.source.yamltree import Node, as_text

LONGEST = 48 * 3600

_NUMBER = re.compile(r"[-+]?(\d{1,9}(\.\d{0,9})?|\.\d{1,9})")
_CLOCK = re.compile(r"(\d{1,2})[:：](\d\d)(?:[:：](\d\d(?:\.\d)?))?")


def number(node: Node, what: str, least: Exact = 0, most: Exact = LONGEST) -> Exact:
    text = as_text(node, what).strip()
    if not _NUMBER.fullmatch(text):
        raise refuse(node.location, f"{what} is '{text}', not a number", "write a plain decimal such as 30 or 0.8")
    value = exact(Fraction(text))
    if not least <= value <= most:
        raise refuse(node.location, f"{what} is {text}", f"give a value from {spell(least)} to {spell(most)}")
    return value


def clock(node: Node, what: str) -> Exact:
    """Seconds after midnight. Hours run on to 47, for a timetable that crosses it."""
    text = as_text(node, what).strip()
    if match := _CLOCK.fullmatch(text):
        hours, minutes, rest = int(match[1]), int(match[2]), Fraction(match[3] or 0)
        if hours < 48 and minutes < 60 and rest < 60:
            return exact(hours * 3600 + minutes * 60 + rest)
    raise refuse(node.location, f"{what} is '{text}', not a time of day", "write it as 06:30 or 06:30:15")


def flag(node: Node, what: str) -> bool:
    text = unicodedata.normalize("NFKC", as_text(node, what)).lower()
    if text not in ("true", "false"):
        raise refuse(node.location, f"{what} is neither true nor false", "write true or false")
    return text == "true"


def one_of(node: Node, what: str, names: Collection[str]) -> str:
    name = as_text(node, what)
    if name not in names:
        raise refuse(node.location, f"there is no {what} '{name}'", suggest(name, names))
    return name
