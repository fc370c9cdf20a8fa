"""LC-H1 and LC-H2: a train is on the road while the alarm is silent."""

from __future__ import annotations

from collections.abc import Iterator

from interlock_fv.engine.diagrams import States
from interlock_fv.results import Finding
from interlock_fv.source.errors import Location
from interlock_fv.verify.crossings.evidence import Sought, find_run, finding, in_table
from interlock_fv.verify.crossings.model import Model
from interlock_fv.verify.crossings.schedule import Moment
from interlock_fv.verify.crossings.space import WATCHED, Space
from interlock_fv.verify.crossings.story import taken
from interlock_fv.verify.crossings.table import Output, Table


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
            cause, location = _never_closed(model, moments or [])
            accident = "T1 is on the road, and the alarm has not sounded for it"
            yield name, finding(model, moments, f"a train reaches the road with no alarm: {cause}", location, accident)
        else:
            cause, location = _opened(model, moments or [])
            accident = "T1 is on the road, which opened again as it came"
            yield name, finding(model, moments, f"the alarm ends while a train is coming: {cause}", location, accident)


def _never_closed(model: Model, moments: list[Moment]) -> tuple[str, Location]:
    table, crossing = model.table, model.crossing
    events = [
        event for moment in moments if (event := taken(model, moment)) and moment.step.rule.startswith(table.unit)
    ]
    if gap := next((event for event, row in events if row is None and not table.otherwise), None):
        cause = f"state {gap.state} has no transition for {gap.event}; add one that starts the alarm"
        return cause, in_table(model, table, table.places[gap.state])
    rules = [moment.step.rule for moment in moments]
    links = [m.step.args["l"] for m in moments if m.step.rule == "advance" and m.step.args["t"] == WATCHED]
    if "lose_telegrams" in rules and "link_lost" not in table.inputs:
        return "the logic is not told of lost telegrams; give it the input link_lost", crossing.logic.location
    if links and not any(link in model.starts for link in links):
        edge = model.region.links[links[0]].passage.source.edge
        return f"it comes along {edge} past no start point; add one, or give the road `only_towards`", crossing.location
    is_turned = any(m.step.rule == "turn_back" and m.step.args["t"] == WATCHED for m in moments)
    if "reserved" in table.inputs and not is_turned and not any(gate.link in links for gate in model.gates):
        return "the logic waits for a route, and this approach has no signal; add it", crossing.location
    if not events:
        return "the logic hears nothing of it; check its inputs", crossing.logic.location
    # The event that should have started it is the first that the logic hears of this train.
    entered = max(n for n, m in enumerate(moments) if WATCHED not in m.bodies or m.step.rule == "turn_back" or not n)
    heard, row = next(filter(None, (taken(model, moment) for moment in moments[entered:])), events[-1])
    at = in_table(model, table, row.location if row else table.places[heard.state])
    cause = f"it finds the logic in state {heard.state}, where {heard.event} starts none"
    return f"{cause}; start the alarm there, or mend the transition that left it in that state", at


def _opened(model: Model, moments: list[Moment]) -> tuple[str, Location]:
    table = model.table
    for moment in reversed(moments):
        event, row = taken(model, moment) or (None, None)
        if (
            event
            and row in table.transitions
            and row
            and row.target
            and _sounds(table, event.state) > _sounds(table, row.target)
        ):
            cause = f"transition {row.name} ends it on {event.event}; make it wait for every train, or rule this out"
            return cause, in_table(model, table, row.location)
    return "check the transitions that end it", model.crossing.logic.location


def _sounds(table: Table, state: str) -> bool:
    return Output.ALARM in table.states[state]
