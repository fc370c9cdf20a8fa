"""A hazard analysis as text for a terminal or a CI log."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from interlock_fv.report.stpa.tables import UNRATED, caveats, combination, met_by, status, tally, verdict_text
from interlock_fv.report.text import aligned, plain
from interlock_fv.safety.stpa.log import hazard_log
from interlock_fv.safety.stpa.ratings import Ratings
from interlock_fv.safety.stpa.values import GUIDE_WORDS, Analysis, Study


def render(study: Study, ratings: Ratings) -> str:
    lines = [line for analysis in study.analyses for line in _analysis(study, analysis, ratings)]
    lines += [f"{study.station.name}, {analysis.subject}: {tally(analysis)}" for analysis in study.analyses]
    lines += [f"  Note: {text}" for text in caveats(study, ratings)]
    return "\n".join(map(plain, [*lines, "  For the runs, add --html report.html"]))


def _analysis(study: Study, analysis: Analysis, ratings: Ratings) -> Iterator[str]:
    yield f"{study.station.name}, {analysis.subject} ({analysis.spec})"
    yield f"  Hazards: {'; '.join(f'{name} {title}' for name, title in analysis.hazards.items())}"
    yield f"  Harmless means that none of them can follow, by {analysis.method}."
    yield from (f"  Note: {note}" for note in analysis.notes)
    yield from ("", "Unsafe control actions")
    for action in analysis.actions:
        if rows := [row for row in analysis.unsafe_actions if row.action == action.name]:
            yield f"  {action.doc} ({action.source} to {action.target})"
            for row in rows:
                yield f"    {row.phrase.replace('_', ' '):17} {row.name}, {row.doc}: {verdict_text(analysis, row)}"
    yield from ("", "Causal factors")
    for word, factors in groupby(analysis.factors, lambda row: row.guide_word):
        yield f"  {word}. {GUIDE_WORDS[word]}"
        yield from (f"    {row.name}, {row.doc}: {verdict_text(analysis, row)}" for row in factors)
    yield from ("", "Requirements")
    for each in analysis.requirements:
        yield f"  {each.name}: {each.doc}"
        yield from [f"    met by {', '.join(met_by([each]))}"] * bool(each.guards or each.assumptions)
        yield from [f"    FLAGGED: {each.flag} ({each.location})"] * bool(each.flag)
    yield from ("", "Hazard log")
    headings = ("Hazard", "Control action", "Cause", "Evidence", "Risk", "Requirement")
    yield from aligned([headings, *_log(analysis, ratings)], widest=26)
    yield from ("", f"Minimal combinations of up to {study.order} failure modes")
    for tree in analysis.trees:
        shown = "; ".join(map(combination, tree.cut_sets))
        yield f"  {tree.hazard}: {shown or ('none shown' if tree.undecided else 'none')}"
        yield from [f"    undecided: {'; '.join(map(combination, tree.undecided))}"] * bool(tree.undecided)
    yield ""


def _log(analysis: Analysis, ratings: Ratings) -> Iterator[Sequence[str]]:
    for entry in hazard_log(analysis, ratings):
        names = ", ".join(each.name for each in entry.requirements)
        last = f"{names} FLAGGED: {entry.flag}".strip() if entry.flag else names
        yield (
            entry.hazard,
            ", ".join(entry.unsafe_actions) or "-",
            entry.factor,
            status(entry),
            entry.risk or UNRATED,
            last,
        )
