"""Reads a decimal number exactly."""

from __future__ import annotations

import re
from fractions import Fraction

from interlock_fv.source.numbers import Exact, exact

# The bounds keep a stray 1e999999999 from filling the memory.
_DECIMAL = re.compile(r"[-+]?(?:[0-9]{1,15}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:[eE][-+]?0{0,2}[0-9]{1,2})?")
_MOST = 10**12
_PLACES = 10**40
# Not NFKC, which would also turn 10² into 102.
_NARROW = str.maketrans("０１２３４５６７８９．＋－−", "0123456789.+--")


def parse_decimal(text: str) -> Exact | None:
    """The number, or None if the text is not one that a railway could need. Full-width digits are digits."""
    if text.isascii() and text.isdigit() and len(text) < 12:
        return int(text)
    text = text.strip().translate(_NARROW)
    if not _DECIMAL.fullmatch(text):
        return None
    value = Fraction(text)
    return exact(value) if abs(value) < _MOST and _PLACES % value.denominator == 0 else None
