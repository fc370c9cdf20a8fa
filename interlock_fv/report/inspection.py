"""Lays out a control table and its inspection tests as a workbook. Its first sheet can be read back as the table."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from interlock_fv.report.text import plain
from interlock_fv.source.numbers import spell
from interlock_fv.station.model import Station
from interlock_fv.station.routes.inspection import Test, back_tests, front_tests
from interlock_fv.station.routes.plan import Plan
from interlock_fv.station.signalling import COLUMNS, Route

_TEST_COLUMNS = {"test": 8, "for route": 14, "locking": 18, "subject": 24, "action": 60, "expected": 50}
_TEST_COLUMNS |= {"result": 10, "tested by": 14, "date": 12}
_MOST_CHARACTERS = 32_000  # in a cell


def inspection_workbook(station: Station) -> bytes:
    import openpyxl

    plan, workbook = Plan(station), openpyxl.Workbook(write_only=True)
    rows = map(table_row, station.signalling.routes.values())
    _sheet(workbook, "Control table", dict.fromkeys(("route", *COLUMNS), 18), rows)
    _sheet(workbook, "Front tests", _TEST_COLUMNS, _numbered("F", front_tests(plan)))
    _sheet(workbook, "Back tests", _TEST_COLUMNS, _numbered("B", back_tests(plan)))
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def table_row(route: Route) -> list[str]:
    """The route's name, and then a cell for each of COLUMNS."""

    def cell(value: Any) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{name}={setting}" for name, setting in value.items())
        return value if isinstance(value, str) else ", ".join(value) if isinstance(value, tuple) else spell(value)

    return [route.name, *(cell(getattr(route, column)) for column in COLUMNS)]


def _numbered(letter: str, tests: Iterable[Test]) -> Iterator[list[str]]:
    """A list of subjects that is too long for a cell goes on in further rows."""
    for number, test in enumerate(tests, 1):
        rest = test.subject
        while rest:
            cut = len(rest) if len(rest) <= _MOST_CHARACTERS else rest.rfind(" ", 0, _MOST_CHARACTERS) + 1
            subject, rest = rest[: cut or _MOST_CHARACTERS], rest[cut or _MOST_CHARACTERS :]
            yield [f"{letter}{number}", *test._replace(subject=subject)]


def _sheet(workbook: Any, title: str, widths: Mapping[str, int], rows: Iterable[Sequence[str]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for number, width in enumerate(widths.values(), 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    wrapped = Alignment(wrap_text=True, vertical="top")

    def text(value: str, bold: bool = False) -> Any:
        cell = WriteOnlyCell(sheet, plain(value))
        cell.data_type, cell.alignment = "s", wrapped  # A name that starts with = is no formula.
        if bold:
            cell.font = Font(bold=True)
        return cell

    sheet.append([text(heading, bold=True) for heading in widths])
    for row in rows:
        sheet.append([text(value) if value else None for value in row])
