"""LC-H1 and LC-H2: a train is on the road while the alarm is silent."""

from __future__ import annotations

from collections.abc import Iterator

from interlock_fv.engine.diagrams import States
from interlock_fv.results import Finding
from interlock_fv.verify.crossings import causes
from interlock_fv.verify.crossings.evidence import Sought, find_run, finding
from interlock_fv.verify.crossings.space import WATCHED, Space


def open_road_states(space: Space) -> States:
    return space.reached & space.diagrams.where(space.model.spec.hazards["open_road"].when, {"t": WATCHED})


def open_road(space: Space) -> Iterator[tuple[str, Finding]]:
    """It is LC-H2 if the alarm ended while the train was coming, and LC-H1 if it never sounded for it."""
    model, diagrams, region = space.model, space.diagrams, space.model.region
    goal = open_road_states(space)
    if not goal.satisfiable():
        return
    coming = space.on(WATCHED, region.approaches | region.roads)
    within = coming & ~space.sounding
    doomed = space.system.leading_to(goal, within)
    ways_in = {"LC-H1": ~coming & ~space.sounding & ~space.steps("split", "join"), "LC-H2": space.sounding}
    either = space.system.steps | space.system.answers
    found = [
        name for name, way in ways_in.items() if (space.reached & diagrams.before(doomed, way & either)).satisfiable()
    ]
    for name in found or ["LC-H1"]:
        moments = find_run(space, Sought(goal, ways_in[name], within) if found else Sought(goal))
        if name == "LC-H1":
            cause, location = causes.never_closed(model, moments or [])
            accident = "T1 is on the road, and the alarm has not sounded for it"
            yield name, finding(model, moments, f"a train reaches the road with no alarm: {cause}", location, accident)
        else:
            cause, location = causes.opened(model, moments or [])
            accident = "T1 is on the road, which opened again as it came"
            yield name, finding(model, moments, f"the alarm ends while a train is coming: {cause}", location, accident)
