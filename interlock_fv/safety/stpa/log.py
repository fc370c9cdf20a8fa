"""The hazard log: from each hazard, through control action and cause, to the requirement and what meets it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from interlock_fv.safety.stpa.ratings import Ratings
from interlock_fv.safety.stpa.values import Analysis, Evidence, Factor, Requirement, Row, Study

DESIGN_ERROR = "design_error"
_ALGORITHM = 2


@dataclass(frozen=True)
class Entry:
    """It is undecided if it has no `evidence`. `second` is the other fault that its run needs, if there is one."""

    hazard: str
    unsafe_actions: tuple[str, ...]
    factor: str
    doc: str
    guide_word: int
    second: str
    evidence: Evidence | None
    requirements: tuple[Requirement, ...]
    severity: str
    frequency: str
    risk: str

    @property
    def flag(self) -> str:
        flags = [f"{each.name}: {each.flag}" for each in self.requirements if each.flag]
        return "; ".join(flags) if self.requirements else "no requirement covers it"


def hazard_log(analysis: Analysis, ratings: Ratings) -> Iterator[Entry]:
    """An unsafe control action is there as an error of design, and again with each failure that causes it."""
    for hazard in analysis.hazards:
        concerned = [row for row in analysis.unsafe_actions if any(_ways(row, hazard))]
        for row in (*concerned, *analysis.factors):
            requirements = tuple(each for each in analysis.requirements if row.name in each.rows)
            severity, frequency = ratings.severity.get(hazard, ""), ratings.frequency.get(row.name, "")
            if isinstance(row, Factor):
                actions = tuple(action.name for action in concerned if action.name in row.causes)
                factor, word = row.name, row.guide_word
            else:
                actions, factor, word = (row.name,), DESIGN_ERROR, _ALGORITHM
                frequency = frequency or ratings.frequency.get(DESIGN_ERROR, "")
            rated = severity, frequency, ratings.risk(severity, frequency)
            for second, evidence in _ways(row, hazard):
                yield Entry(hazard, actions, factor, row.doc, word, second, evidence, requirements, *rated)


def unused(study: Study, ratings: Ratings) -> list[str]:
    """The names that are rated, and that this study does not have."""
    hazards = {name for analysis in study.analyses for name in analysis.hazards}
    modes = {row.name for analysis in study.analyses for row in analysis.factors}
    faults = {DESIGN_ERROR, *modes, *(row.name for analysis in study.analyses for row in analysis.unsafe_actions)}
    tables = ((ratings.severity, hazards), (ratings.frequency, faults), (ratings.probability, modes))
    return list(dict.fromkeys(name for table, known in tables for name in table if name not in known))


def _ways(row: Row, hazard: str) -> Iterator[tuple[str, Evidence | None]]:
    outcome = row.outcome
    if hazard in outcome.runs:
        yield "", outcome.runs[hazard]
    elif hazard not in outcome.excluded and (isinstance(row, Factor) or not outcome.runs):
        yield "", None
    else:
        yield from ((second, both.runs[hazard]) for second, both in row.seconds.items() if hazard in both.runs)
