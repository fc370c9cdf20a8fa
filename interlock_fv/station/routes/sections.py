"""Makes track sections out of the places where they are divided."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from interlock_fv.source.errors import Location
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Arm, Assumption, Station
from interlock_fv.station.routes.pieces import Pieces
from interlock_fv.station.routes.plan import Plan
from interlock_fv.station.signalling import Section
from interlock_fv.station.track import Span, Track

Joints = Mapping[str, Collection[Exact]]  # metres along each edge


def zones(track: Track, reach: Callable[[Arm], Exact]) -> dict[str, list[Span]]:
    """By edge, the track within the given distance along each arm of each junction."""
    found = defaultdict(list)
    for junction in track.station.junctions.values():
        for arm in junction.arms:
            for span in track.zone(arm.way, reach(arm)).spans:
                found[span.edge].append(span)
    return found


def off_the_blades(station: Station, joints: Joints) -> Joints:
    """The joints that would leave every switch's stock rails and blades in its own section."""
    blades = zones(Track(station), lambda arm: arm.blade.metres if arm.blade else 0)

    def is_within(edge: str, at: Exact) -> bool:
        at_end = at in (0, station.edges[edge].length)  # where a zone may run on into the next edge
        return any(low < at < high or (at_end and low <= at <= high) for _, low, high in blades.get(edge, ()))

    return {edge: [at for at in places if not is_within(edge, at)] for edge, places in joints.items()}


def sections_between(station: Station, joints: Joints) -> dict[str, Section]:
    """All the track, divided at the joints and nowhere else. Each section is named after a switch or an edge in it."""
    pieces = Pieces(station, joints)
    edges = pieces.station.edges
    divided = {
        node
        for name, (edge, low, high) in pieces.origin.items()
        for node, at in ((edges[name].start, low), (edges[name].end, high))
        if at in joints.get(edge, ()) and node not in station.junctions
    }
    sections: dict[str, Section] = {}
    for names in _joined(Track(pieces.station), edges, divided):
        nodes = (node for name in names for node in (edges[name].start, edges[name].end))
        owner = next((node for node in nodes if node in station.junctions), pieces.origin[names[0]].edge)
        name = unused(f"{owner} T", sections)
        sections[name] = Section(name, tuple(pieces.origin[piece] for piece in names), edges[names[0]].location)
    return sections


def divided_at_signals(station: Station) -> tuple[Station, dict[str, str]]:
    """The station with a section boundary at each signal, and for each of its sections the one that it was part of.

    Without one, a train that waits at the signal would be in its own route, and keep the signal at stop.
    """
    plan, sections = Plan(station), dict(station.signalling.sections)
    inside: dict[str, set[str]] = defaultdict(set)
    for berth in plan.berths.values():
        beyond, section = plan.beyond(berth), plan.section_of.get(berth.edge)
        on_blades = beyond is not None and berth.edge in plan.blades and beyond.edge in plan.blades
        if section and beyond and plan.section_of.get(beyond.edge) == section and not on_blades:
            inside[section].add(plan.track.ahead(berth))
    parents, members = {name: name for name in sections}, defaultdict(list)
    for piece, section in plan.section_of.items():
        members[section].append(piece)
    for parent, nodes in inside.items():
        for number, names in enumerate(_joined(plan.track, members[parent], nodes)):
            name = unused(parent, sections) if number else parent
            extents = tuple(plan.pieces.origin[piece] for piece in names)
            sections[name], parents[name] = Section(name, extents, sections[parent].location), parent
    if not inside:
        return station, parents
    text = f"a boundary is added at each signal that stands inside a section, which divides {len(inside)} of them"
    assumptions = (*station.assumptions, Assumption("sections", text, Location(station.file)))
    return replace(station, signalling=replace(station.signalling, sections=sections), assumptions=assumptions), parents


def unused(wanted: str, taken: Collection[str]) -> str:
    name, copies = wanted, 1
    while name in taken:
        copies += 1
        name = f"{wanted}.{copies}"
    return name


def _joined(track: Track, edges: Iterable[str], divided: Collection[str]) -> list[list[str]]:
    """The edges, in groups that hang together without passing one of the divided nodes."""
    left, groups = dict.fromkeys(edges), []
    for first in list(left):
        if first in left:
            del left[first]
            groups.append([first])
            for name in groups[-1]:  # which grows meanwhile
                edge = track.station.edges[name]
                near = (w.edge for node in (edge.start, edge.end) if node not in divided for w in track.leaving[node])
                for other in near:
                    if other in left:
                        del left[other]
                        groups[-1].append(other)
    return groups
