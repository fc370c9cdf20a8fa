"""Recognises the columns of the two tables by their English or Japanese headers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

SIDES = ("start", "end")
LINKS = ("switch", "normal", "reverse")
LINE_COLUMNS = ("edge", *(f"{side} {link}" for side in SIDES for link in LINKS), "length")
SWITCH_DATA = (
    *("stock rail", "blade", "blade normal", "blade reverse"),
    *("fouling", "fouling normal", "fouling reverse", "C", "N", "R"),
)
REMARKS = "remarks"

_LONGEST = 80
_START, _END = "start|begin|from|始端|始点|起点", "end|to|終端|後端|終点"
_SWITCH = "switch|points?|turnout|転てつ[機器]|転轍[機器]|分岐器"
_NORMAL, _REVERSE = "(?:normal|定位側?)", "(?:reverse|反位側?)"
_BLADE, _FOULING = "(?:blade(?:length)?|トングレール長?)", "(?:fouling(?:point)?|車両接触限界点?)"
_POINT = "(?:obstruction(?:point)?|支障点)?"
_LINK_WORDS = {"switch": _SWITCH, "normal": f"{_NORMAL}(?:edge|辺)?", "reverse": f"{_REVERSE}(?:edge|辺)?"}
_WORDS = {
    "edge": "edge|辺",
    "length": "(?:edge|辺の?)?(?:length|長さ?|延長|距離)",
    "speed": "(?:max(?:imum)?|line)?speed(?:limit)?|(?:最高|制限)?速度",
    REMARKS: "remarks?|notes?|comments?|description|備考|記事|メモ",
    **_LINK_WORDS,
    **{
        f"{side} {link}": f"(?:{marks})(?:側|の)?(?:{words})|(?:{words})(?:at)?(?:{marks})"
        for side, marks in zip(SIDES, (_START, _END), strict=True)
        for link, words in _LINK_WORDS.items()
    },
    "stock rail": "stockrails?|基本レール(?:始点)?",
    "blade": _BLADE,
    "fouling": _FOULING,
    **{
        f"{value} {leg}": f"{words}{side}|{side}{words}"
        for value, words in (("blade", _BLADE), ("fouling", _FOULING))
        for leg, side in (("normal", _NORMAL), ("reverse", _REVERSE))
    },
    **{letter: f"{_POINT}{letter.lower()}点?" for letter in "CNR"},
}
_HEADER = re.compile(f"(?:{'|'.join(f'({words})' for words in _WORDS.values())})(?:number|no|id|name|番号|名)?")
_BRACKETS = re.compile(r"[(\[【]([^)\]】]*)[)\]】]$")
_UNIT = re.compile(r"(?:[ _/]in)?[ _/](km/h|km_?h|[kcm]?m)$")


class Header(NamedTuple):
    """`column` is empty if the header is not known."""

    column: str
    unit: str = ""


def header_of(text: str) -> Header:
    if len(text) > _LONGEST:
        return Header("")
    text = re.sub(r"\.1$", "", unicodedata.normalize("NFKC", text).casefold().strip())  # as pandas marks a repeat
    if found := _column(text):
        return Header(found)
    unit = _BRACKETS.search(text) or _UNIT.search(text)
    return Header(_column(text[: unit.start()]), unit[1].strip()) if unit else Header("")


def _column(text: str) -> str:
    found = _HEADER.fullmatch(re.sub(r"[\W_]", "", text))
    return list(_WORDS)[found.lastindex - 1] if found and found.lastindex else ""


def table_kind(texts: Sequence[str]) -> str:
    """ "line" or "switch" if the row is the header of such a table, even a faulty one; otherwise nothing."""
    columns = [header_of(text).column for text in texts if text and not text[0].isdigit()]
    if sum(column.endswith(LINKS) and column not in SWITCH_DATA for column in columns) >= 4:
        return "line"
    data = sum(column in SWITCH_DATA for column in columns)
    return "switch" if data and ("switch" in columns or data > 2) else ""


def with_sides(headers: Sequence[Header]) -> list[Header]:
    """The thesis repeats its headers: a normal or reverse edge belongs to the switch column before it."""
    found, side = [], ""
    for column, unit in headers:
        if column.endswith("switch"):
            side = column.removesuffix("switch").strip() or ("end" if side == "start" else "start")
        found.append(Header(f"{side} {column}" if side and column in LINKS else column, unit))
    return found
