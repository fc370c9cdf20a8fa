"""Adds the signals and sections that a layout lacks for a table to be derived, and marks each as assumed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from interlock_fv.source.errors import Location
from interlock_fv.source.numbers import Exact, exact, size
from interlock_fv.station.model import Arm, Assumption, Station, Way
from interlock_fv.station.routes import sections
from interlock_fv.station.routes.braking import make_signal
from interlock_fv.station.routes.plan import Plan
from interlock_fv.station.signalling import Extent
from interlock_fv.station.track import Span, Track

STANDING_ROOM = 50  # metres clear of the junctions, for a train to wait at a signal


def equip(station: Station) -> Station:
    """Signals wherever there is room if there are none, or else where trains come in unchecked; then sections."""
    track = Track(station)
    zones = sections.zones(track, _reach)
    if not station.signalling.signals:
        station = _with_signals(station, list(_before_junctions(track, zones)))
    station = _with_signals(station, list(_at_entries(Plan(station), zones)))
    station = _with_signals(station, list(_outer_homes(Plan(station))))
    if station.signalling.sections:
        return sections.divided_at_signals(station)[0]
    joints: dict[str, set[Exact]] = defaultdict(set)
    for signal in station.signalling.signals.values():
        joints[signal.edge].add(signal.at)
    for edge, at in _round_junctions(track, zones):
        if all(size(at - other) >= STANDING_ROOM for other in joints[edge]):
            joints[edge].add(at)
    text = "the file has none, so they are divided at each signal and round the junctions"
    assumption = Assumption("sections", text, Location(station.file))
    station = replace(station, assumptions=(*station.assumptions, assumption))
    made = sections.sections_between(station, sections.off_the_blades(station, joints))
    return replace(station, signalling=replace(station.signalling, sections=made))


def _reach(arm: Arm) -> Exact:
    return max(distance.metres for distance in (arm.blade, arm.fouling) if distance)


def _free(station: Station, zones: Mapping[str, list[Span]], edge: str) -> Extent:
    """What is left of the edge between the zones that come in at its two ends. `low` may be above `high`."""
    length, spans = station.edges[edge].length, zones.get(edge, [])
    low = max((span.high for span in spans if span.low == 0), default=0)
    return Extent(edge, low, min((span.low for span in spans if span.high == length), default=length))


def _before_junctions(track: Track, zones: Mapping[str, list[Span]]) -> Iterator[tuple[Way, Exact]]:
    """The last place clear of a junction on each way to it, if a train has room to wait there."""
    free = {edge: _free(track.station, zones, edge) for edge in track.station.edges}
    for way in track.links:
        _, low, high = free[way.edge]
        ahead = track.links[way]
        at = high if way.forward else low
        at_zone = at != track.length(way) * way.forward or any(link.node in track.station.junctions for link in ahead)
        if low < high and (at_zone or any(_is_covered(free[link.target.edge]) for link in ahead)):
            behind = track.links[way.opposite]
            goes_back = (low == 0 if way.forward else high == track.length(way)) and bool(behind)
            if high - low >= STANDING_ROOM or goes_back or track.leads_out(way.opposite):
                yield way, off_the_nodes(track, way, at)


def _is_covered(free: Extent) -> bool:
    return free.low >= free.high


def _at_entries(plan: Plan, zones: Mapping[str, list[Span]]) -> Iterator[tuple[Way, Exact]]:
    track = Track(plan.station)
    for pieces in plan.unprotected():
        ways = list(dict.fromkeys(Way(plan.pieces.origin[way.edge].edge, way.forward) for way in pieces))
        stretches = [(way, _free(plan.station, zones, way.edge)) for way in ways]
        way, free = next(((w, free) for w, free in reversed(stretches) if not _is_covered(free)), stretches[0])
        outermost = 0 if way.forward else track.length(way)
        yield way, off_the_nodes(track, way, outermost if _is_covered(free) else free.high if way.forward else free.low)


def _outer_homes(plan: Plan) -> Iterator[tuple[Way, Exact]]:
    """Where a train from a boundary would come, before its first signal, into the way of another route."""
    slid_on = {way.edge for berth in plan.signal_at for way in plan.overrun(berth)}
    for ways in plan.entries():
        for way, following in pairwise(ways):
            piece = following.edge
            if (
                following.opposite in plan.signal_at
                or piece in slid_on
                or plan.blades.get(piece)
                or plan.fouls.get(piece)
            ):
                edge, low, high = plan.pieces.origin[way.edge]
                yield Way(edge, way.forward), high if way.forward else low
                break


def off_the_nodes(track: Track, way: Way, at: Exact) -> Exact:
    """A signal needs track in front of it, and cannot stand on a junction's node."""
    length = track.length(way)
    spare = min(1, exact(Fraction(length, 2)))
    return min(max(at, spare), length - spare)


def _round_junctions(track: Track, zones: Mapping[str, list[Span]]) -> Iterator[tuple[str, Exact]]:
    """Where each zone ends, or halfway between two that are close together."""
    for name, edge in track.station.edges.items():
        _, low, high = _free(track.station, zones, name)
        if 0 < low < edge.length and 0 < high < edge.length and high - low < STANDING_ROOM:
            yield name, exact(Fraction(low + high, 2))
        else:
            yield from ((name, at) for at in (low, high) if 0 < at < edge.length)


def _with_signals(station: Station, places: list[tuple[Way, Exact]]) -> Station:
    signals, assumptions = dict(station.signalling.signals), list(station.assumptions)
    for way, at in places:
        edge = station.edges[way.edge]
        name = sections.unused(f"S{len(signals) + 1}", signals)
        signals[name] = make_signal(name, edge, way.forward, at, edge.location)
        text = f"the file has no signal here on {edge.name}, and one is needed to protect the junction ahead"
        assumptions.append(Assumption(name, text, edge.location))
    return replace(station, signalling=replace(station.signalling, signals=signals), assumptions=tuple(assumptions))
