"""A hazard analysis as an xlsx workbook, in which every cell is text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from interlock_fv.report.stpa.tables import caveats, tables, tally
from interlock_fv.report.text import plain
from interlock_fv.safety.stpa.ratings import SEVERITIES, Ratings
from interlock_fv.safety.stpa.values import Study

_WIDEST = 50
_NOT_XML = {0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"}


def to_xlsx(study: Study, ratings: Ratings) -> bytes:
    sheets: dict[str, list[Sequence[str]]] = defaultdict(list)
    for analysis in study.analyses:
        for title, headings, rows in tables(analysis, ratings):
            sheets[title][:1] = [["Subject", *headings]]
            sheets[title] += [[analysis.subject, *row] for row in rows]
    sheets["Risk matrix"] = [["Frequency", *SEVERITIES], *([name, *row] for name, row in ratings.matrix.items())]
    about = sheets["Scope"] = [["Item", "Text"], ["Station", study.station.name], ["File", study.station.file]]
    about.append(["Cut sets", f"of up to {study.order} failure modes"])
    for analysis in study.analyses:
        about += [
            [analysis.subject, text] for text in (tally(analysis), f"proved by {analysis.method}", *analysis.notes)
        ]
    about += [["Note", text] for text in caveats(study, ratings)]
    about += [["Assumption", text] for text in study.station.scope.assumptions]
    book, stream = Workbook(), BytesIO()
    book.remove(book.worksheets[0])
    for title, listed in sheets.items():
        _fill(book.create_sheet(title), listed)
    book.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, rows: list[Sequence[str]]) -> None:
    for number, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            cell = sheet.cell(number, column, plain(text).translate(_NOT_XML))
            # Neither the library nor someone who edits the cell is to take it for a formula.
            cell.data_type, cell.number_format = "s", "@"
            cell.alignment, cell.font = Alignment(wrap_text=True, vertical="top"), Font(bold=number == 1)
    for column, texts in enumerate(zip(*rows, strict=True), 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(max(map(len, texts)) + 4, _WIDEST)
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions
