"""Writes an xlsx workbook in which every cell is text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from interlock_fv.report.text import plain

_WRAPPED, _BOLD = Alignment(wrap_text=True, vertical="top"), Font(bold=True)


class Sheet(NamedTuple):
    """`widths` are those of the columns, in characters."""

    title: str
    headings: Sequence[str]
    widths: Iterable[int]
    rows: Iterable[Sequence[str]]


def workbook(sheets: Iterable[Sheet]) -> bytes:
    book, stream = Workbook(write_only=True), BytesIO()
    for sheet in sheets:
        _fill(book.create_sheet(sheet.title), sheet)
    book.save(stream)
    return stream.getvalue()


def _fill(page: Any, sheet: Sheet) -> None:
    page.freeze_panes = "A2"
    for number, width in enumerate(sheet.widths, 1):
        page.column_dimensions[get_column_letter(number)].width = width
    page.append([_cell(page, heading, _BOLD) for heading in sheet.headings])
    lines = 1
    for row in sheet.rows:
        page.append([_cell(page, text) for text in row])
        lines += 1
    page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.headings))}{lines}"


def _cell(page: Any, text: str, font: Font | None = None) -> Any:
    cell = WriteOnlyCell(page, plain(text) or None)
    # Neither the library nor someone who edits the cell is to take it for a formula, a number or a date.
    cell.data_type, cell.number_format, cell.alignment = "s", "@", _WRAPPED
    if font:
        cell.font = font
    return cell
