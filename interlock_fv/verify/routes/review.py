"""Finds what is amiss in a control table although no accident follows: harmless omissions, and needless locks."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import takewhile

from interlock_fv.results import Remark
from interlock_fv.station.routes.needs import flank_switches, foul_pieces, meetings
from interlock_fv.station.signalling import CLEAR, Route
from interlock_fv.verify.routes.facts import RouteBinding
from interlock_fv.verify.routes.flaws import listing

_COSTS = "so this only costs capacity"


def warnings(binding: RouteBinding, explained: Collection[str]) -> Iterator[Remark]:
    """`explained` holds the routes that have a finding, whose rows would only mislead."""
    plan, rows = binding.plan, binding.plan.signalling.routes
    met = meetings(plan, binding.courses)
    listed = {name: set(route.conflicts) for name, route in rows.items()}
    has_flank = any(state != CLEAR for route in binding.routes for state in route.flank.values())
    has_approach, exposed = any(route.approach for route in binding.routes), []
    for route in binding.routes:
        if route.name in explained:
            continue
        found = [*_ends(binding, route), *_needless(binding, route)]
        open_flanks = list(_open_flanks(binding, route))
        exposed += [route] * bool(open_flanks)
        found += open_flanks if has_flank else []
        found += _open_approach(binding, route) if has_approach else []
        others = {name for name in met[route.name] | listed[route.name] if name not in explained}
        found += _conflicts(binding, route, sorted(others, key=binding.route_ids.__getitem__), met[route.name], listed)
        for column, name, text in found:
            yield Remark((route.name,), f"route {route.name}, {column}: {text}", route.cell(column, name))
    if exposed and not has_flank:
        names = [route.name for route in exposed]
        text = f"no row locks a switch for flank protection, which {listing(names, 5)} could have"
        yield Remark(tuple(names), f"{text}; that is harmless while no vehicle runs away", exposed[0].cell("flank"))


def _ends(binding: RouteBinding, route: Route) -> Iterator[tuple[str, str, str]]:
    plan, course = binding.plan, binding.courses[route.name]
    stop = course.runs[-1]
    if route.exit not in (plan.end_name(stop), "" if plan.track.links[stop] else plan.track.ahead(stop)):
        yield "exit", "", f"its train stops at {plan.end_name(stop)}, not at {route.exit}; correct the row"
    if stray := [name for name in route.via if plan.berths[name] not in course.runs]:
        yield "via", stray[0], f"its train does not come to {listing(stray)}; correct the row"
    if (berth := plan.section_of.get(plan.berths[route.entry].edge)) in route.watched:
        column = "flank" if berth in route.flank else "overlap" if berth in route.overlap else "sections"
        yield column, str(berth), f"a train that waits at {route.entry} is in {berth}, and keeps the signal at stop"


def _needless(binding: RouteBinding, route: Route) -> Iterator[tuple[str, str, str]]:
    """An overlap may well be longer than the overrun, so long as it lies beyond the exit."""
    plan, course = binding.plan, binding.courses[route.name]
    beyond = plan.onwards(course.runs[-1], plan.lies(route))
    ways = [*course.runs, *takewhile(lambda way: plan.section_of.get(way.edge) in route.overlap, beyond)]
    on_the_way = plan.sections_along(ways)
    foul = {plan.section_of.get(piece) for piece in foul_pieces(plan, ways)}
    useful = {*on_the_way, *foul, plan.section_of.get(plan.berths[route.entry].edge)}
    clear = [name for name, state in route.flank.items() if state == CLEAR]
    for column, names in (("sections", route.sections), ("overlap", route.overlap), ("flank", clear)):
        if spare := [name for name in names if name not in useful]:
            yield column, spare[0], f"its train neither enters nor fouls {listing(spare)}, {_COSTS}"
    touched = {junction.name for way in ways for junction, _ in plan.blades.get(way.edge, ())}
    protecting = flank_switches(plan, ways)
    for name, lie in plan.lies(route).items():
        column = "flank" if name in route.flank else "points"
        if name not in touched and name not in protecting:
            yield column, name, f"{name} is neither on its way nor guards its flank, {_COSTS}"
        elif name not in touched and lie is not protecting[name]:
            yield column, name, f"{name} set {lie} leads towards the route; set it {protecting[name]} to protect it"
    within = plan.sections_along(plan.approach(route.entry))
    if spare := [name for name in route.approach if name not in within]:
        yield "approach", spare[0], f"no train in {listing(spare)} is within braking distance of the signal, {_COSTS}"


def _open_flanks(binding: RouteBinding, route: Route) -> Iterator[tuple[str, str, str]]:
    plan = binding.plan
    waiting_in = plan.section_of.get(plan.berths[route.entry].edge)
    for name, lie in flank_switches(plan, binding.courses[route.name].runs).items():
        if name not in route.settings and waiting_in not in plan.detectors(name):
            yield "flank", "", f"{name} is not locked {lie}; that is harmless while no vehicle runs away"


def _open_approach(binding: RouteBinding, route: Route) -> Iterator[tuple[str, str, str]]:
    plan = binding.plan
    if not route.approach and (sections := plan.approach_sections(route.entry)):
        yield "approach", "", f"it could list {listing(sections)}; without that it always waits, {_COSTS}"


def _conflicts(
    binding: RouteBinding, route: Route, others: list[str], met: set[str], listed: dict[str, set[str]]
) -> Iterator[tuple[str, str, str]]:
    rows, ours = binding.plan.signalling.routes, listed[route.name]
    unlisted = [name for name in others if name not in ours]
    if one_sided := [name for name in unlisted if route.name in listed[name]]:
        yield (
            "conflicts",
            "",
            f"it leaves out {listing(one_sided)}; that is harmless, as the other row has the conflict",
        )
    if implied := [name for name in unlisted if route.name not in listed[name]]:
        why = "the switches, the sections or a shared signal keep the trains apart"
        yield "conflicts", "", f"it leaves out {listing(implied)}; that is harmless, as {why}"
    if spare := [name for name in others if name not in met and not _interfere(route, rows[name])]:
        yield "conflicts", spare[0], f"its train cannot meet that of {listing(spare)}, {_COSTS}"


def _interfere(one: Route, other: Route) -> bool:
    """Whether they could not be used together in any case. A route can be, with the one that follows it."""
    for first, second in ((one, other), (other, one)):
        if first.exit == second.entry and not set(first.overlap) <= set(second.watched):
            return True
    if any(other.settings.get(name, state) != state for name, state in one.settings.items()):
        return True
    follows = one.exit == other.entry or other.exit == one.entry
    return not follows and bool({*one.watched} & {*other.listed} or {*other.watched} & {*one.listed})
