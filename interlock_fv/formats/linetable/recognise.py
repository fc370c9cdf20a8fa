"""Tells a line table from other files."""

from __future__ import annotations

from interlock_fv.formats.linetable.delimited import find_delimiter
from interlock_fv.formats.linetable.headers import LINE_COLUMNS, header_of, table_kind
from interlock_fv.formats.spreadsheet.cells import Sheet
from interlock_fv.formats.spreadsheet.delimited import read_delimited
from interlock_fv.source.decoding import ZIP, decode
from interlock_fv.source.errors import InputError

HEADERS = f"the headers {', '.join(LINE_COLUMNS)}, or the same in Japanese, with a row for each edge"


def sheets_in(data: bytes, file: str) -> list[Sheet]:
    """Those of a workbook, or the one of a text with a known header; otherwise none. Raises `InputError`."""
    if not data.startswith(ZIP):
        return sheets_in_text(decode(data, file), file)
    from interlock_fv.formats.spreadsheet.workbook import read_workbook  # openpyxl is slow to load.

    return read_workbook(data, file)


def sheets_in_text(text: str, file: str) -> list[Sheet]:
    delimiter = find_delimiter(text)
    return [read_delimited(text, file, delimiter)] if delimiter else []


def holds_line_table(data: bytes) -> bool:
    """Whether a CSV file or a workbook may be a line table or its switch data. One that cannot be read may be."""
    try:
        sheets = sheets_in(data, "")
    except InputError:
        return True
    return any(_is_header([cell.text for cell in row]) for sheet in sheets for row in sheet.rows)


def _is_header(texts: list[str]) -> bool:
    """A control table's row may be full of N and R too."""
    kind = table_kind(texts)
    return kind == "line" or (kind == "switch" and any(header_of(text).column == "switch" for text in texts))
