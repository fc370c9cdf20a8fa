"""A table as people keep it in a spreadsheet is read as they mean it, or refused."""

import csv

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from interlock_fv.formats import load_station
from interlock_fv.source.errors import InputError
from interlock_fv.source.shipped import shipped

STATION = shipped("stations") / "route-junction.yaml"
ROWS = list(csv.reader(STATION.with_suffix(".csv").read_text(encoding="utf-8").splitlines()))
EXTRA = ["BAD", "A", "B", "", "", "c1T", "", "", "", "", "0"]


def table(path):
    return {
        name: {**vars(row), "location": 0, "cells": 0} for name, row in load_station(path).signalling.routes.items()
    }


@pytest.fixture
def saved(edited):
    """The junction with these sheets for its table. `dress` is given the first sheet of a workbook."""

    def call(suffix, *sheets, dress=lambda _: None):
        path = edited(STATION.name, ("routes: route-junction.csv", f"routes: table.{suffix}"))
        if suffix == "csv":
            with path.with_name("table.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file, delimiter=";").writerows(sheets[0])
            return path
        book = openpyxl.Workbook()
        for number, rows in enumerate(sheets):
            sheet = book.create_sheet(f"page {number + 1}") if number else book.active
            for row in rows:
                sheet.append([value or None for value in row])
        dress(book.active)
        book.save(path.with_name("table.xlsx"))
        return path

    return call


HABITS = {
    "line breaks": [[value.replace(", ", "\n") for value in row] for row in ROWS],
    "dashes": [[value or "-" for value in row] for row in ROWS],
    "capitals": [[value.replace("normal", "Normal").replace("reverse", "REVERSE") for value in row] for row in ROWS],
    "a repeated heading": [*ROWS[:4], ROWS[0], *ROWS[4:]],
    "a title": [["Routes, entry and exit", "", ""], ["Revision", "A"], *ROWS],
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_of_writing_changes_nothing(saved, suffix, habit):
    assert table(saved(suffix, HABITS[habit])) == table(STATION)


def test_a_sheet_of_notes_is_passed_over(saved):
    assert table(saved("xlsx", ROWS, [["Revision", "Date", "Change"], ["A", "May", "First issue"]])) == table(STATION)


@pytest.mark.parametrize(
    ("suffix", "sheets", "said", "line"),
    [
        ("csv", [[["Title"], EXTRA, *ROWS]], "above the heading", 2),
        ("xlsx", [[["BAD", "A", "EU"], *ROWS]], "above the heading", 1),
        ("xlsx", [ROWS, [["Continued"], ["", *EXTRA]]], "on the sheet 'page 2'", 2),
    ],
)
def test_a_route_outside_the_table_is_refused(saved, suffix, sheets, said, line):
    with pytest.raises(InputError, match=said) as caught:
        load_station(saved(suffix, *sheets))
    assert caught.value.faults[0].location.line == line


@pytest.mark.parametrize(("line", "column", "partly"), [(2, 5, False), (2, 5, True), (2, 11, False), (1, 9, False)])
def test_struck_text_is_not_taken_for_a_lock(saved, line, column, partly):
    def strike(sheet):
        if partly:
            sheet.cell(line, column).value = CellRichText(
                "c1=normal, ", TextBlock(InlineFont(strike=True), "p1=normal")
            )
        else:
            sheet.cell(line, column).font = Font(strike=True)

    with pytest.raises(InputError, match="struck through") as caught:
        load_station(saved("xlsx", ROWS, dress=strike))
    assert [fault.location[1:] for fault in caught.value.faults] == [(line, column)]
