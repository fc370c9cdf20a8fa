"""Reads lengths and speeds as people type them, with units and with either decimal mark, and never by a guess."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from fractions import Fraction

from interlock_fv.formats.decimals import parse_decimal
from interlock_fv.formats.spreadsheet.cells import Cell
from interlock_fv.source.errors import refuse
from interlock_fv.source.numbers import Exact, exact

METRES: dict[str, Exact] = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters", "メートル"), 1),
    **{"km": 1000, "cm": Fraction(1, 100), "mm": Fraction(1, 1000)},
}
KILOMETRES_AN_HOUR: dict[str, Exact] = {
    **dict.fromkeys(("km/h", "kmh", "km_h", "kph"), 1),
    **{"m/s": Fraction("3.6"), "mph": Fraction("1.609344")},
}

_QUANTITY = re.compile(r"([-+−]?[0-9.,](?:[0-9.,' ]*[0-9.,])?(?:[eE][-+]?[0-9]+)?) ?(\D*)")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(?:[{other}' ][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


def decimal_marks(cells: Iterable[Cell], delimiter: str) -> set[str]:
    """The decimal marks that a table's other numbers show it to use. They settle what 1,200 and 1.200 mean."""
    numbers = (found[1] for cell in cells if not cell.is_number and (found := _QUANTITY.fullmatch(cell.text)))
    marks = set()
    for text in numbers:
        fitting = [mark for mark in ".," if mark in text and _parse(text, mark) is not None]
        if len(fitting) == 1 and not _EITHER.fullmatch(text):
            marks.add(fitting[0])
    return marks or ({",", "."} if delimiter == ";" else set())


def quantity(cell: Cell, what: str, units: Mapping[str, Exact], unit: str, marks: set[str]) -> Exact:
    """In the first of `units`. `unit` is the column's, for a cell that names none. Raises `InputError`."""
    found = _QUANTITY.fullmatch(cell.text)
    base = next(iter(units))
    number, typed = (found[1], unicodedata.normalize("NFKC", found[2]).lower()) if found else ("", "")
    readings = {mark: value for mark in ".," if (value := _parse(number, mark)) is not None}
    if not readings:
        raise refuse(
            cell.location, f"{what} is '{cell.text[:40]}', not a number", f"write it like 120.5 or 120.5 {base}"
        )
    if (typed or unit or base) not in units:
        raise refuse(cell.location, f"{what} has the unit '{(typed or unit)[:20]}'", f"use one of {', '.join(units)}")
    if len(set(readings.values())) > 1:
        if cell.is_number or (not marks and "." in number):
            marks = {"."}
        if len(marks) != 1:
            whole = re.sub("[.,]", "", number)
            cause = f"{what} is '{cell.text}', where the mark may stand for thousands or for decimals"
            raise refuse(cell.location, cause, f"write {whole} if it is thousands, and {number}0 if it is decimals")
        readings = {mark: readings[mark] for mark in marks}
    return exact(next(iter(readings.values())) * units[typed or unit or base])


def _parse(text: str, mark: str) -> Exact | None:
    """The number if `mark` is the decimal mark, and the other one, a space or an apostrophe groups thousands."""
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(f"[{other}' ]", "", text)
    return None if other in text else parse_decimal(text.replace(mark, "."))
