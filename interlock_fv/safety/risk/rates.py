"""Each failure's hourly rate, working out the fault trees that some of them have."""

from __future__ import annotations

import math

from interlock_fv.safety.risk.study import Figure, Study, TreeRate
from interlock_fv.source.errors import refuse


class Unsolved(Exception):
    """A fault tree has no answer, so no total can be given."""


def hourly_rates(study: Study, seconds: float) -> dict[str, Figure]:
    rates = {one.name: one.rate for one in study.failures if not isinstance(one.rate, TreeRate)}
    if trees := {one.name: one.rate for one in study.failures if isinstance(one.rate, TreeRate)}:
        from interlock_fv.safety.trees.analysis import analyse

        results = analyse([source.tree for source in trees.values()], seconds, leading=None)
        for (name, source), result in zip(trees.items(), results, strict=True):
            if result.probability is None:
                raise Unsolved(f"{source.location}: the fault tree of {name} is not solved: {result.gaps[-1]}")
            rates[name] = _rate(name, source, result.probability, study.sections)
    return rates


def _rate(name: str, source: TreeRate, probability: float, sections: tuple[str, ...]) -> Figure:
    if source.demands is not None:
        return {section: probability * demands for section, demands in source.demands.items()}
    if probability >= 1:
        cause = f"the top of the fault tree of {name} is certain, so it has no rate"
        raise refuse(source.location, cause, "give a shorter mission_time, or `demands`")
    # The constant rate that gives the same probability within the mission.
    return dict.fromkeys(sections, -math.log1p(-probability) / source.hours)
