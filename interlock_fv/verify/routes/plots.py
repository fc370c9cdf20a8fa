"""How each kind of fault in a control table usually ends in an accident. A plot only proposes: the replay decides."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Way
from interlock_fv.station.routes.plan import Plan
from interlock_fv.station.signalling import Route
from interlock_fv.verify.routes.facts import RouteBinding
from interlock_fv.verify.routes.faults import Flaw, TableBreach
from interlock_fv.verify.routes.stage import TRAIN_LENGTH, RefusedError, Stage, half

Plot = Callable[[Stage], None]
_MOST_PLOTS = 40


def plots(binding: RouteBinding, breach: TableBreach) -> Iterator[Plot]:
    routes = [binding.plan.signalling.routes[name] for name in breach.routes]
    if breach.flaw is Flaw.DETECTOR:
        return iter([partial(_thrown_under, switch=breach.junction, way=way) for way in breach.ways])
    if breach.flaw is Flaw.CONFLICT:
        return islice(_meetings(binding, *routes), _MOST_PLOTS) if len(routes) == 2 else iter(())
    return islice(_on_one_route(binding, breach, routes[0]), _MOST_PLOTS) if routes else iter(())


def _on_one_route(binding: RouteBinding, breach: TableBreach, route: Route) -> Iterator[Plot]:
    plan, ways = binding.plan, binding.courses[route.name].ways
    unseen = [way for way in ways if plan.section_of.get(way.edge) not in route.watched]
    if breach.flaw in (Flaw.SECTION, Flaw.FOULING):
        # A vehicle that stands foul faces the junction, so that it is in the zone however short it is.
        blocked = [way.opposite if breach.flaw is Flaw.FOULING else way for way in breach.ways]
        yield from (partial(_obstructed, route=route, way=way) for way in blocked)
    if breach.flaw in (Flaw.SWITCH, Flaw.PATH):
        unset = breach.junction not in route.settings
        yield from [partial(_thrown_ahead, route=route, switch=breach.junction)] * (unset and bool(breach.junction))
        yield from (partial(_obstructed, route=route, way=way) for way in unseen[:3])
        yield partial(_obstructed, route=route, way=None)
        yield from (partial(_thrown_ahead, route=route, switch=name) for name in _switches(plan, ways[-1:]))
    if breach.flaw in (Flaw.ORDER, Flaw.SECTION):
        yield from (partial(_released_ahead, route=route, count=count) for count in range(1, len(ways)))
    if breach.flaw in (Flaw.TIME, Flaw.SECTION):
        yield from [partial(_released_too_soon, route=route)] * (breach.rule == "release_time_covers_stopping")
        yield partial(_overlap_released, route=route)
    if breach.flaw is Flaw.APPROACH:
        for way in breach.ways:
            for feeders in islice(_feeders(binding, way, plan.berths[route.entry]), 4):
                yield partial(_released_at_once, route=route, way=way, feeders=feeders)


def _switches(plan: Plan, ways: Sequence[Way]) -> list[str]:
    return list(dict.fromkeys(junction.name for way in ways for junction, _ in plan.blades.get(way.edge, ())))


def _obstructed(stage: Stage, route: Route, way: Way | None) -> None:
    """The signal clears although a vehicle stands on this way."""
    stage.align(route)
    train = stage.at_signal(route)
    if way:
        stage.stand(way)
    stage.open(route)
    stage.run_on(train, route)


def _thrown_ahead(stage: Stage, route: Route, switch: str) -> None:
    stage.align(route)
    train = stage.at_signal(route)
    stage.open(route)
    stage.disturb(switch)
    stage.run_on(train, route)


def _thrown_under(stage: Stage, switch: str, way: Way) -> None:
    stage.stand(way.opposite)
    stage.disturb(switch)


def _endanger(stage: Stage, ways: Sequence[Way]) -> None:
    """Use what has been released: throw a switch on these ways, or else put a vehicle on one."""
    if any(stage.disturb(switch) for switch in _switches(stage.plan, ways)):
        return
    for way in ways:
        try:
            stage.stand(way)
        except RefusedError:
            continue
        return
    raise RefusedError


def _short(plan: Plan, way: Way) -> Exact:
    """A train that fits on the way, so that the track behind it clears."""
    return min(TRAIN_LENGTH, plan.track.length(way))


def _set_off(stage: Stage, route: Route, ways: Sequence[Way]) -> int:
    """A train takes the route as far as the last of these ways."""
    stage.align(route)
    train = stage.at_signal(route, _short(stage.plan, ways[-1]))
    stage.open(route)
    stage.drive(train, ways, route)
    return train


def _released_ahead(stage: Stage, route: Route, count: int) -> None:
    ways = stage.binding.courses[route.name].ways
    train = _set_off(stage, route, ways[:count])
    stage.release(route)
    _endanger(stage, ways[count:])
    stage.run_on(train)


def _released_too_soon(stage: Stage, route: Route) -> None:
    stage.align(route)
    train = stage.at_signal(route)
    stage.open(route)
    stage.work("cancel", route)
    stage.work("go_back", route)
    stage.wait(route.release_time)
    stage.work("release_after_time", route)
    _endanger(stage, stage.binding.courses[route.name].ways)
    stage.run_on(train, route)


def _overlap_released(stage: Stage, route: Route) -> None:
    course = stage.binding.courses[route.name]
    train = _set_off(stage, route, course.runs)
    stage.release(route)
    stage.wait(route.release_time)
    stage.work("release_overlap", route)
    _endanger(stage, course.slides)
    stage.run_on(train)


def _feeders(binding: RouteBinding, way: Way, berth: Way, depth: int = 3) -> Iterator[list[Route]]:
    """Chains of routes that bring a train past `way` to `berth`. It needs none to draw up over plain track."""
    if berth in _drawing_up(binding.plan, way):
        yield []
    for route in binding.routes if depth else ():
        runs = binding.courses[route.name].runs
        if runs[-1] == berth and way in runs:
            yield [route]
        elif runs[-1] == berth:
            yield from (
                [*chain, route] for chain in _feeders(binding, way, binding.plan.berths[route.entry], depth - 1)
            )


def _drawing_up(plan: Plan, way: Way) -> list[Way]:
    ways = [way]
    while ways[-1] not in plan.signal_at and (links := plan.track.links[ways[-1]]):
        if links[0].node in plan.station.junctions or links[0].target in ways:
            break
        ways.append(links[0].target)
    return ways


def _released_at_once(stage: Stage, route: Route, way: Way, feeders: list[Route]) -> None:
    """The train is on `way`, which the approach leaves out, when the signal goes back."""
    courses = stage.binding.courses
    for each in (*feeders, route):
        stage.align(each)
    if feeders and way in (first := courses[feeders[0].name].runs):
        done = first.index(way) + 1
        train = _set_off(stage, feeders[0], first[:done])
        rest, feeders = list(first[done:]), feeders[1:]
        stage.vacate()
    else:
        train, rest = stage.stand(way), _drawing_up(stage.plan, way)[1:]
    for each in (*feeders, route):
        stage.open(each)
    for name in ("cancel", "go_back", "release_at_once"):
        stage.work(name, route)
    _endanger(stage, courses[route.name].ways)
    stage.drive(train, rest)
    for each in feeders:
        stage.drive(train, courses[each.name].runs, each)
    stage.run_on(train, route)


def _meetings(binding: RouteBinding, *pair: Route) -> Iterator[Plot]:
    plan, orders = binding.plan, (pair, pair[::-1])
    places = {first.name: list(_places(binding, first, second)) for first, second in orders}
    for first, second in orders:
        yield from (partial(_both_set, first=first, second=second, place=p) for p in places[first.name][:2])
    for first, second in orders:
        if binding.courses[second.name].runs[-1] in {plan.berths[name] for name in first.via}:
            yield from (partial(_led_on, first=first, second=second, release=release) for release in (False, True))
    for first, second in orders:
        for place in places[first.name][-1:]:
            ways = binding.courses[first.name].ways[: place[0]]
            unseen = [n for n, way in enumerate(ways, 1) if plan.section_of.get(way.edge) not in second.watched]
            for count in reversed(unseen[-3:]):
                yield partial(_set_behind, first=first, second=second, count=count, place=place)


def _places(binding: RouteBinding, first: Route, second: Route) -> Iterator[tuple[int, Exact]]:
    """Where the first route's train is in the way of the second's: on which of its ways, from 1, and how far along.

    Shared track comes before a fouling zone, and the last of it first.
    """
    plan, track = binding.plan, binding.track
    ours = list(enumerate(binding.courses[first.name].ways, 1))
    theirs = {way.edge for way in binding.courses[second.name].ways}
    yield from ((n, half(track.length(way))) for n, way in reversed(ours) if way.edge in theirs)
    for number, way in ours:
        fouled = {foul.junction.name for foul in plan.fouls.get(way.edge, ()) if foul.piece in theirs}
        for zone in (binding.physical[n] for n in binding.physical_on.get(way.edge, ())):
            if way.edge not in theirs and not zone.is_blade and binding.arms[zone.arm][0].name in fouled:
                _, near, far = track.span(way, zone.span.low, zone.span.high)
                yield number, near + half(far - near)


def _both_set(stage: Stage, first: Route, second: Route, place: tuple[int, Exact]) -> None:
    """Both trains pass their signals before either is in the other's route."""
    ours, theirs = (stage.binding.courses[route.name].ways for route in (first, second))
    stage.align(first)
    stage.align(second)
    one, other = stage.at_signal(first), stage.at_signal(second)
    stage.open(first)
    stage.open(second)
    stage.drive(one, ours[:1], first, place[1] if place[0] == 1 else None)
    stage.drive(other, theirs[:1], second)
    stage.drive(one, ours[1 : place[0]], last=place[1])
    stage.run_on(other)


def _set_behind(stage: Stage, first: Route, second: Route, count: int, place: tuple[int, Exact]) -> None:
    """The second route is set when the first one's train is under way and has released what kept them apart."""
    ours, theirs = (stage.binding.courses[route.name].ways for route in (first, second))
    one = _set_off(stage, first, ours[:count])
    stage.release(first)
    stage.align(second)
    other = stage.at_signal(second)
    stage.open(second)
    stage.drive(other, theirs[:1], second)
    stage.drive(one, ours[count : place[0]], last=place[1])
    stage.run_on(other)


def _led_on(stage: Stage, first: Route, second: Route, release: bool) -> None:
    """The second route ends at a signal that the first still holds at proceed, with its train just beyond."""
    ours, stop = stage.binding.courses[first.name].runs, stage.binding.courses[second.name].runs[-1]
    if stop not in ours[:-1]:
        raise RefusedError
    _set_off(stage, first, ours[: ours.index(stop) + 2])
    stage.vacate()
    if release:
        stage.release(first, keep=stage.plan.section_of.get(stop.edge, ""))
    stage.align(second)
    other = stage.at_signal(second)
    stage.open(second)
    stage.run_on(other, second)
