"""Exit codes."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    VIOLATED = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    NOT_CLEAN = 4
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    BROKEN_PIPE = 141


_GRAVEST_FIRST = (Exit.INTERNAL_ERROR, Exit.BAD_INPUT, Exit.VIOLATED, Exit.UNKNOWN, Exit.NOT_CLEAN)


def gravest(codes: Iterable[Exit]) -> Exit:
    found = set(codes)
    return next((code for code in _GRAVEST_FIRST if code in found), Exit.OK)
