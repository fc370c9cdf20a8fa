"""Reads the sheets of a control table with what its author marks by form: line breaks in a cell, and strikethrough."""

from __future__ import annotations

import csv
import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from interlock_fv.formats.linetable.cells import Cell, cleaned
from interlock_fv.formats.linetable.delimited import read_delimited
from interlock_fv.formats.linetable.workbook import read_workbook
from interlock_fv.source.errors import Location, refuse


class TableCell(NamedTuple):
    """`lines` are those of `text`. It `is_struck` if any of that is struck through."""

    text: str
    location: Location
    defect: str = ""
    lines: tuple[str, ...] = ()
    is_struck: bool = False


Rows = list[list[TableCell]]


def text_rows(text: str, file: str, delimiter: str) -> Rows:
    rows = read_delimited(text, file, delimiter).rows
    reader = csv.reader((line + "\n" for line in text.split("\n")), delimiter=delimiter, skipinitialspace=True)
    typed = (row for row in reader if any(map(cleaned, row)))
    return [list(map(_marked, row, texts)) for row, texts in zip(rows, typed, strict=True)]


def workbook_sheets(data: bytes, file: str) -> list[tuple[str, Rows]]:
    """Each with its name."""
    sheets = read_workbook(data, file)  # first, as it refuses a workbook that is not safe to open
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            marks = list(_marks(data))
    except Exception as error:  # openpyxl has no one type for a damaged file
        cause = f"the workbook's formatting cannot be read ({type(error).__name__})"
        raise refuse(Location(file), cause, "save it again as xlsx or as CSV") from None
    return [
        (sheet.name, [[_marked(cell, *found.get(cell.location[1:], ())) for cell in row] for row in sheet.rows])
        for sheet, found in zip(sheets, marks, strict=True)
    ]


def _marked(cell: Cell, typed: str = "", is_struck: bool = False) -> TableCell:
    lines = tuple(map(cleaned, typed.splitlines())) if cleaned(typed) == cell.text else (cell.text,)
    return TableCell(cell.text, cell.location, cell.defect, lines, is_struck and bool(cell.text))


def _marks(data: bytes) -> Iterator[dict[tuple[int, int], tuple[str, bool]]]:
    """For each sheet, by row and column, a cell's text as it was typed and whether any of it is struck through."""
    import openpyxl
    from openpyxl.worksheet._reader import WorkSheetParser  # A streamed sheet drops the fonts within an inline text.

    opened: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
    with closing(opened) as book:
        for sheet in book.worksheets:
            found = {}
            with sheet._get_source() as source:
                for _, row in WorkSheetParser(source, sheet._shared_strings, data_only=True, rich_text=True).parse():
                    for cell in (cell for cell in row if cell["value"] is not None):
                        font, value = book._fonts[book._cell_styles[cell["style_id"] or 0].fontId], cell["value"]
                        runs = [run for run in (value if isinstance(value, list) else [value]) if str(run).strip()]
                        is_struck = any(getattr(run, "font", font).strike for run in runs)
                        found[cell["row"], cell["column"]] = str(value), is_struck
            yield found
