"""What the analysis of a fault tree found."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from interlock_fv.safety.trees.model import FaultTree

COUNTED_ORDERS = 10


class CutSet(NamedTuple):
    events: tuple[str, ...]
    probability: float | None


@dataclass(frozen=True)
class CutSets:
    """`by_order[n]` counts the minimal cut sets of n events, up to `COUNTED_ORDERS`.

    `leading` has the likeliest, or the shortest where an event has no probability.
    """

    count: int
    by_order: dict[int, int]
    leading: tuple[CutSet, ...]


class Importance(NamedTuple):
    """How the top depends on one event. A ratio is None where its divisor is 0."""

    event: str
    probability: float
    birnbaum: float
    criticality: float | None
    diagnosis: float | None
    achievement_worth: float | None
    reduction_worth: float | None


@dataclass(frozen=True)
class Analysis:
    """What was not worked out is None, and `gaps` says why."""

    tree: FaultTree
    probability: float | None = None
    importance: tuple[Importance, ...] | None = None
    cut_sets: CutSets | None = None
    gaps: tuple[str, ...] = ()
