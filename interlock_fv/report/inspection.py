"""Lays out a control table and its inspection tests as a workbook. Its first sheet can be read back as the table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from interlock_fv.source.numbers import spell
from interlock_fv.station.model import Station
from interlock_fv.station.routes.inspection import Test, back_tests, front_tests
from interlock_fv.station.routes.plan import Plan
from interlock_fv.station.signalling import COLUMNS, Route

_TEST_COLUMNS = {"test": 8, "for route": 14, "locking": 18, "subject": 24, "action": 60, "expected": 50}
_TEST_COLUMNS |= {"result": 10, "tested by": 14, "date": 12}
_MOST_CHARACTERS = 32_000  # in a cell


def inspection_workbook(station: Station) -> bytes:
    from interlock_fv.report.workbook import Sheet, workbook  # openpyxl is slow to load.

    plan, headings, tests = Plan(station), ("route", *COLUMNS), (list(_TEST_COLUMNS), _TEST_COLUMNS.values())
    return workbook(
        [
            Sheet("Control table", headings, [18] * len(headings), map(_table_row, station.signalling.routes.values())),
            Sheet("Front tests", *tests, _numbered("F", front_tests(plan))),
            Sheet("Back tests", *tests, _numbered("B", back_tests(plan))),
        ]
    )


def _table_row(route: Route) -> list[str]:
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
