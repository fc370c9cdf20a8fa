"""The mark on a value that comes from no survey, as in `assumed 50`."""

from __future__ import annotations

import re

from interlock_fv.source.numbers import Exact, spell

ASSUMED = "assumed"
_MARKED = re.compile(rf"{ASSUMED}\s+(.*)", re.IGNORECASE | re.DOTALL)


def unmarked(text: str) -> tuple[str, str]:
    """The value, and why it counts as assumed; nothing for that if it has no mark."""
    found = _MARKED.fullmatch(text)
    return (found[1], "marked as assumed in the file") if found else (text, "")


def marked(value: Exact, assumed: str) -> str:
    return f"{ASSUMED} {spell(value)}" if assumed else spell(value)
