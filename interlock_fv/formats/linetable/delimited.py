"""Finds the delimiter of a line table in CSV: the one that makes a known header of some row."""

from __future__ import annotations

from interlock_fv.formats.linetable.headers import table_kind
from interlock_fv.formats.spreadsheet.delimited import first_rows

_DELIMITERS = ",;\t|，"


def find_delimiter(text: str) -> str:
    """Nothing if the text does not begin like a line table or a table of switch data."""
    return next((mark for mark in _DELIMITERS if any(map(table_kind, first_rows(text, mark)))), "")
