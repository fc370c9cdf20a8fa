"""Completes another format's routes into a control table, and says which columns are ours and not the file's."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from interlock_fv.formats.names import Names, tidy
from interlock_fv.formats.places import Place
from interlock_fv.formats.wording import some
from interlock_fv.source.errors import Location
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Assumption, Gap, Setting, Station, Way
from interlock_fv.station.routes import sections
from interlock_fv.station.routes.braking import make_signal
from interlock_fv.station.routes.checks import standing
from interlock_fv.station.routes.derive import Path, derive_row, with_conflicts
from interlock_fv.station.routes.equip import off_the_nodes
from interlock_fv.station.routes.plan import Plan
from interlock_fv.station.signalling import DERIVED, Route, Section, Signal, Signalling
from interlock_fv.station.track import Track

_MOST_STEPS = 100_000


class Lineside:
    """Collects a file's signals and train detectors."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.track = Track(station)
        self.signals: dict[str, Signal] = {}
        self.joints: dict[str, set[Exact]] = defaultdict(set)
        self._names = Names()
        self._standing: dict[tuple[Way, Exact] | None, str] = {}

    def signal(self, label: str, place: Place, forward: bool, at: Location) -> str:
        """Its name. One that would stand on a junction's node or face no track goes 1 m along the edge."""
        edge = self.station.edges[place.edge]
        signal = make_signal("", edge, forward, place.offset, at)
        if standing(self.track, signal) is None:
            signal = replace(signal, at=off_the_nodes(self.track, Way(edge.name, forward), place.offset))
        if (key := standing(self.track, signal)) not in self._standing:
            name = self._standing[key] = self._names.claim(tidy(label) or "signal")
            self.signals[name] = replace(signal, name=name)
        return self._standing[key]

    def at_track_end(self, node: str, at: Location) -> str | None:
        """A signal for a route that starts at a buffer stop or a boundary."""
        if len(ways := self.track.leaving.get(node, ())) != 1:
            return None
        way = next(iter(ways))
        return self.signal(node, Place(way.edge, 0 if way.forward else self.track.length(way)), way.forward, at)

    def detector(self, place: Place) -> None:
        self.joints[place.edge].add(place.offset)

    def sections(self) -> dict[str, Section]:
        return sections.sections_between(self.station, sections.off_the_blades(self.station, self.joints))

    def notes(self) -> list[str]:
        kept = sections.off_the_blades(self.station, self.joints)
        lost = [edge for edge, places in self.joints.items() if len(kept[edge]) < len(places)]
        return [f"train detectors that would lie on a switch's blades are passed over, on {some(lost)}"] * bool(lost)


@dataclass(frozen=True)
class ForeignRoute:
    """`exits` are the signals or the track end at which it may end. A column that the file lacks is None.

    `lies` has the passages that each switch is set for. A slip may be set for two at once.
    """

    name: str
    entry: str | None
    exits: Collection[str]
    location: Location
    lies: Mapping[str, Sequence[Setting]] = field(default_factory=dict)
    sections: Collection[str] | None = None
    conflicts: Collection[str] | None = None


def with_table(
    station: Station, signalling: Signalling, routes: list[ForeignRoute], lacking: str, trailing_given: bool
) -> Station:
    """`lacking` says what the format has no column for. A route that cannot be followed on the track becomes a gap."""
    plan = Plan(replace(station, signalling=signalling))
    found = {route.name: path for route in routes if (path := _follow(plan, route))}
    ends = {plan.end_name(path.ways[-1]) for path in found.values()} | {route.entry for route in routes}
    signalling = replace(signalling, signals={name: s for name, s in signalling.signals.items() if name in ends})
    cause = "this route is left out, as no way on the track leads from its entry to its exit"
    gaps = [Gap(f"route {route.name}", cause, route.location) for route in routes if route.name not in found]
    if not found:
        return replace(station, gaps=(*station.gaps, *gaps), signalling=signalling)
    station, parents = sections.divided_at_signals(replace(station, signalling=signalling))
    plan, kept = Plan(station), [route for route in routes if route.name in found]
    rows = [_row(plan, route, parents, trailing_given) for route in kept]
    table = with_conflicts(plan, rows)
    for route in kept:
        if route.conflicts is not None:
            table[route.name] = replace(table[route.name], conflicts=tuple(n for n in route.conflicts if n in table))
    text = f"derived from the track, and so not checked: {lacking}"
    return replace(
        station,
        signalling=replace(station.signalling, routes=table),
        gaps=(*station.gaps, *gaps),
        assumptions=(*station.assumptions, Assumption(DERIVED, text, routes[0].location)),
        notes=(*station.notes, f"{len(table)} routes are read; these columns are {text}"),
    )


def _follow(plan: Plan, route: ForeignRoute) -> Path | None:
    """The shortest way from entry to exit among those that go against the fewest of the file's switch positions."""
    if route.entry is None:
        return None
    order, seen = count(), set[tuple[Way, bool]]()
    queue: list[tuple[int, Exact, int, Path]] = [(0, 0, 0, Path((), {}))]
    while queue and len(seen) < _MOST_STEPS:
        wrong, metres, _, (ways, lies) = heapq.heappop(queue)
        last = ways[-1] if ways else plan.berths[route.entry]
        at_signal = last in plan.signal_at and plan.signal_at[last].name in route.exits
        if ways and (at_signal or (not plan.track.links[last] and plan.track.ahead(last) in route.exits)):
            return Path(ways, lies)
        for link in plan.track.links[last] if (last, bool(ways)) not in seen else ():
            needed = {link.node: link.setting} if link.node in plan.switches else {}
            against = link.setting not in route.lies.get(link.node, [link.setting])
            path = Path((*ways, link.target), lies | needed)
            heapq.heappush(queue, (wrong + against, metres + plan.track.length(link.target), next(order), path))
        seen.add((last, bool(ways)))
    return None


def _row(plan: Plan, route: ForeignRoute, parents: Mapping[str, str], trailing_given: bool) -> Route:
    """What the file leaves out of a column that it has stays out, so that `verify` finds it."""
    path = _follow(plan, route)
    assert path is not None and route.entry is not None  # it was followed once before
    row = replace(derive_row(plan, route.name, route.entry, path), location=route.location)
    owed = _switches(plan, path.ways[:-1], facing_only=not trailing_given)
    points = {name: setting for name, setting in row.points.items() if name not in owed}
    for name, settings in route.lies.items():
        if name in plan.switches:
            points[name] = next((lie for lie in settings if lie is path.lies.get(name)), settings[0]).value
    row = replace(row, points=points, flank={name: state for name, state in row.flank.items() if name not in points})
    if route.sections is None:
        return row
    # The file cannot list the stretch between a signal and the boundary just beyond it.
    allowed = {*route.sections, parents.get(plan.section_of.get(plan.berths[route.entry].edge, ""))}
    spare = [name for name in route.sections if name not in {parents[section] for section in row.watched}]
    return replace(row, sections=(*(name for name in row.sections if parents[name] in allowed), *dict.fromkeys(spare)))


def _switches(plan: Plan, ways: Iterable[Way], facing_only: bool) -> set[str]:
    """Those that the ways come to, and whose positions the file ought to give."""
    found = ((plan.track.ahead(way), len(plan.track.links[way])) for way in ways)
    return {
        name
        for name, choices in found
        if name in plan.switches and (not facing_only or (choices > 1 and len(plan.switches[name].arms) == 3))
    }
