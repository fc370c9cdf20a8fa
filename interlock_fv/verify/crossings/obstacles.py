"""OD-STOP: whether a train can stop short of a vehicle that is trapped as the barriers close."""

from __future__ import annotations

import math
from collections.abc import Iterator

from interlock_fv.results import Finding
from interlock_fv.source.numbers import Exact, rounded_down, spell
from interlock_fv.station.crossings import METRES_PER_SECOND, ObstacleDetector
from interlock_fv.verify.crossings import warning
from interlock_fv.verify.crossings.evidence import Sought, find_run, finding, in_table
from interlock_fv.verify.crossings.schedule import Ending, Moment
from interlock_fv.verify.crossings.space import Space
from interlock_fv.verify.crossings.story import state_name
from interlock_fv.verify.crossings.timing import Approach, Timing


def obstacles(space: Space, timing: Timing, detector: ObstacleDetector) -> Iterator[Finding]:
    model, top = space.model, space.model.top_speed
    stopping = top * detector.reaction_time.value + detector.braking_distance.value
    known = model.crossing.closing_time.value + detector.confirmation_time.value
    needs = f"a train needs {rounded_down(stopping)} m to stop from {spell(top / METRES_PER_SECOND)} km/h"

    def committed(approach: Approach) -> Exact:
        return timing.commitment(approach, stopping)

    def run(approach: Approach, limit: Exact | None = known) -> list[Moment] | None:
        """It ends on the first way in which the train can be too near and free."""
        inner = [way for way in approach.ways if not model.region.is_outer(way)]
        last = next(way for way in inner if model.region.to_road.get(way, 0) <= stopping)
        return warning.run_along(space, approach, last, Ending(limit, committed(approach), stopping))

    by_time = sorted(timing.approaches, key=committed)
    for approach, moments in warning.one_for_each_cause(model, [a for a in by_time if committed(a) <= known], run):
        if start := warning.start_of(model, approach):
            near = warning.distance(model, approach)
            far = math.floor(max(near, stopping) + top * (known - committed(approach))) + 1
            remedy = warning.move(model, approach, start, far) + _or_slower(detector, top, known, near)
        else:
            remedy = warning.longer_wait(model, approach, math.floor(known) + 1)
        cause = f"it can be that near {rounded_down(committed(approach))} s after the alarm starts"
        message = f"{needs}; {cause}, and an obstacle is confirmed only at {spell(known)} s; {remedy}"
        accident = "a vehicle is trapped as the barriers close, and T1 cannot stop short of it"
        yield finding(model, moments, message, warning.cause_of(model, approach), accident)
    if by_time and (sight := detector.sighting_distance).value < stopping:
        cause = f"{needs}, and its driver sees the stop signal only {spell(sight.value)} m from the road"
        remedy = f"make that {math.ceil(stopping)} m or more{_or_slower(detector, top, 0, sight.value)}"
        accident = "a vehicle is trapped, and T1 is too near to stop before its driver can see the signal"
        from_afar = max(timing.approaches, key=lambda approach: (not approach.turns, len(approach.ways)))
        yield finding(model, run(from_afar, None), f"{cause}; {remedy}", sight.location, accident)
    yield from _blind(space)


def _blind(space: Space) -> Iterator[Finding]:
    """The detector's own logic: started late, stopped early, or left in maintenance mode."""
    model, table = space.model, space.model.tables[-1]
    if (blind := space.witness("detector_blind")).satisfiable():
        moments = find_run(space, Sought(blind))
        state = state_name(model, moments[-1].state, len(model.machines) - 1) if moments else next(iter(table.states))
        message = f"the barriers are down and a train is coming, but the detector is in state {state}; make it watch"
        accident = "a vehicle that is trapped is not detected, and nothing stops the train"
        yield finding(model, moments, message, in_table(model, table, table.places[state]), accident)


def _or_slower(detector: ObstacleDetector, top: Exact, delay: Exact, distance: Exact) -> str:
    """The largest whole speed that would do, with the braking distance going with the square of the speed."""

    def is_safe(kmh: int) -> bool:
        speed = kmh * METRES_PER_SECOND
        braking = detector.braking_distance.value * (speed / top) ** 2
        return speed * (delay + detector.reaction_time.value) + braking < distance

    low, high = 0, math.ceil(top / METRES_PER_SECOND)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_safe(middle) else (low, middle)
    return f", or limit the speed to {low} km/h" if low else ""
