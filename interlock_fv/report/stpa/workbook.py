"""A hazard analysis as an xlsx workbook."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from interlock_fv.report.stpa.tables import caveats, tables, tally
from interlock_fv.report.workbook import Sheet, workbook
from interlock_fv.safety.stpa.ratings import SEVERITIES, Ratings
from interlock_fv.safety.stpa.values import Study

_WIDEST = 50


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
    return workbook(Sheet(title, rows[0], _widths(rows), rows[1:]) for title, rows in sheets.items())


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    return [min(max(map(len, texts)) + 4, _WIDEST) for texts in zip(*rows, strict=True)]
