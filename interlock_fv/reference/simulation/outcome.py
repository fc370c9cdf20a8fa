"""What a simulation found. Times are seconds after midnight."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from interlock_fv.reference.monitor import Hazard
from interlock_fv.reference.simulation.recording import Recording
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Way


@dataclass(frozen=True, slots=True)
class Call:
    """A train's stop. `departed` is None if it never left."""

    train: str
    way: Way
    planned_arrival: Exact | None
    planned_departure: Exact | None
    arrived: Exact
    departed: Exact | None = None

    @property
    def delay(self) -> Exact:
        """The greater of the delays in arriving and in leaving."""
        pairs = ((self.arrived, self.planned_arrival), (self.departed, self.planned_departure))
        return max([0, *(real - plan for real, plan in pairs if real is not None and plan is not None)])


class Headway(NamedTuple):
    """From one train's starting away from a stop to the next one's coming to rest there."""

    edge: str
    leader: str
    follower: str
    seconds: Exact


class CrossingTally(NamedTuple):
    """`passages` counts trains that came onto the road, and `unanswered` events with no transition."""

    name: str
    closures: int
    passages: int
    unanswered: int
    shortest_warning: Exact | None
    needed_warning: Exact


@dataclass(frozen=True)
class Outcome:
    """`scenario` is None for random traffic. `unfinished` says what each train that did not finish was waiting for."""

    station: str
    scenario: str | None
    seed: int
    cycles: int
    start: Exact
    end: Exact
    counts: Mapping[str, int]
    hazard: Hazard | None
    calls: tuple[Call, ...]
    unfinished: Mapping[str, str]
    recording: Recording | None = None
    crossings: tuple[CrossingTally, ...] = ()

    @property
    def headways(self) -> list[Headway]:
        found = []
        latest: dict[Way, Call] = {}
        for call in sorted(self.calls, key=lambda call: call.arrived):
            before = latest.get(call.way)
            if before and before.train != call.train and before.departed is not None and before.departed < call.arrived:
                found.append(Headway(call.way.edge, before.train, call.train, call.arrived - before.departed))
            latest[call.way] = call
        return found
