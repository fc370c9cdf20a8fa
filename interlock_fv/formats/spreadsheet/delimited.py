"""Reads the cells of a CSV file."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from contextlib import suppress

from interlock_fv.formats.spreadsheet.cells import MOST_CELLS, Cell, Sheet, cleaned
from interlock_fv.source.errors import Location, refuse

_HEAD = 20_000  # characters within which the first header stands


def first_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """The rows among which to look for a header, as far as they can be read with this delimiter."""
    lines = (line + "\n" for line in text[:_HEAD].split("\n"))
    with suppress(csv.Error):
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            yield [cleaned(cell) for cell in row]


def read_delimited(text: str, file: str, delimiter: str) -> Sheet:
    if text.count(delimiter) + text.count("\n") > MOST_CELLS:
        raise refuse(Location(file), f"the table has more than {MOST_CELLS:,} cells", "split it")
    lines, rows, done = text.split("\n"), [], 0
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            if any(map(cleaned, row)):
                rows.append(list(_cells(row, lines[done], Location(file, done + 1), delimiter)))
            done = reader.line_num
    except csv.Error as error:
        remedy = 'close each quoted cell just before its delimiter, and write a quote inside one as ""'
        raise refuse(Location(file, done + 1), f"not valid CSV: {error}", remedy) from None
    return Sheet(rows, delimiter=delimiter)


def _cells(row: list[str], line: str, at: Location, delimiter: str) -> Iterator[Cell]:
    """A cell on a later line of its row is pointed at by the end of the first."""
    offset = 0
    for text in row:
        start = max(offset, line.find(text.strip(), offset, offset + len(text) + 40))
        yield Cell(cleaned(text), Location(at.file, at.line, start + 1), typed=text)
        offset = line.find(delimiter, start + len(text.strip())) + 1 or len(line)
