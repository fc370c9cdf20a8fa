"""Reads the signals, sections and routes of a railML 3 file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from interlock_fv.formats.names import Names, tidy
from interlock_fv.formats.places import Imported, Place, Port
from interlock_fv.formats.railml3.elements import children, claim_all, descendants, described, reference
from interlock_fv.formats.railml3.locations import Locator
from interlock_fv.formats.railml3.topology import read_topology
from interlock_fv.formats.routes.foreign import ForeignRoute, Lineside, with_table
from interlock_fv.formats.wording import some
from interlock_fv.source.errors import refuse
from interlock_fv.source.xmltree import Document, Element
from interlock_fv.station.model import Kind, Setting, Station
from interlock_fv.station.signalling import Section, Signalling

_UP = {"normal": True, "reverse": False}


def with_railml3_routes(imported: Imported, document: Document) -> Station:
    station, root = imported.station, document.root
    if not descendants(root, "route", "signalIS", "trainDetectionElement"):
        return station
    reader = _Reader(imported, document)
    lineside, elements = reader.lineside, descendants(root, "route")
    station = replace(station, notes=(*station.notes, *lineside.notes()))
    if not elements:
        return replace(station, signalling=Signalling(lineside.signals, reader.sections if lineside.joints else {}))
    names = Names()
    named = {element: names.claim(tidy(element.get("id")) or "route") for element in elements}
    conflicts = _conflicts(root, {element.get("id"): name for element, name in named.items()})
    routes = [
        reader.route(name, e, None if conflicts is None else conflicts.get(name, [])) for e, name in named.items()
    ]
    lacking = ["trailing switches and slips under points", "the order of sections", "via", "overlap", "flank"]
    lacking += ["approach", "release_time", *["conflicts, as the file has no conflictingRoute"] * (conflicts is None)]
    if unplaced := [route.name for route in routes if route.sections is None]:
        lacking.append(f"the sections of routes that name none, or one that is not on the track ({some(unplaced)})")
    signalling = Signalling(lineside.signals, reader.sections)
    return with_table(station, signalling, routes, "; ".join(lacking), trailing_given=False)


def _conflicts(root: Element, names: dict[str, str]) -> dict[str, list[str]] | None:
    """None if the file has no such column. One whose every reference is wrong is empty, and is not ours to fill."""
    if not (elements := descendants(root, "conflictingRoute")):
        return None
    found: dict[str, list[str]] = defaultdict(list)
    for element in elements:
        if route := names.get(reference(element, "refersToRoute")):
            others = (names.get(other.get("ref")) for other in children(element, "conflictsWithRoute"))
            found[route] += [name for name in others if name and name not in found[route]]
    return found


class _Reader:
    def __init__(self, imported: Imported, document: Document) -> None:
        self._station, self._places = imported
        self._root = root = document.root
        self._locator = Locator(read_topology(document), self._places.length)
        self.lineside = Lineside(self._station)
        self._signals: dict[str, str] = {}
        self._worked = {e.get("id"): reference(e, "refersTo") for e in descendants(root, "signalIL", "switchIL")}
        for element, label in claim_all(Names(), descendants(root, "signalIS")).items():
            for spot in children(element, "spotLocation"):
                up, place = _UP.get(spot.get("applicationDirection")), self._place(spot)
                if place and up is not None and element.get("id") not in self._signals:
                    self._signals[element.get("id")] = self.lineside.signal(label, place, up, element.location)
        self._detectors: dict[str, Place] = {}
        for element in descendants(root, "trainDetectionElement"):
            if place := next(filter(None, map(self._place, children(element, "spotLocation"))), None):
                self._detectors[element.get("id")] = place
                self.lineside.detector(place)
        self._section_names: dict[str, str] = {}
        self.sections = self._named(self.lineside.sections())
        self._switches = {element.get("id"): element for element in descendants(root, "switchIS")}
        self._relations = {element.get("id"): element for element in descendants(root, "netRelation")}

    def _place(self, spot: Element) -> Place | None:
        found = self._locator.spot(spot)
        return self._places.locate(*found) if found else None

    def _named(self, sections: dict[str, Section]) -> dict[str, Section]:
        """A tvdSection is on the track if exactly one section lies between just the detectors that it names."""
        at_place: dict[Place, set[str]] = defaultdict(set)
        for id_, place in self._detectors.items():
            at_place[place].add(id_)
        between: dict[frozenset[str], list[Section]] = defaultdict(list)
        for section in sections.values():
            ends = (Place(edge, at) for edge, low, high in section.extents for at in (low, high))
            between[frozenset(id_ for place in ends for id_ in at_place.get(place, ()))].append(section)
        renamed: dict[str, str] = {}
        for element in descendants(self._root, "tvdSection"):
            fitting = between[frozenset(e.get("ref") for e in children(element, "hasDemarcatingTraindetector"))]
            stops = {self._places.nodes.get(e.get("ref")) for e in children(element, "hasDemarcatingBufferstop")}
            fitting = [s for s in fitting if len(fitting) == 1 or not stops.isdisjoint(self._end_nodes(s))]
            name = tidy(element.get("id"))
            if (
                len(fitting) == 1
                and fitting[0].name not in renamed
                and name
                and name not in {*sections, *renamed.values()}
            ):
                renamed[fitting[0].name] = self._section_names[element.get("id")] = name
        return {(new := renamed.get(name, name)): replace(s, name=new) for name, s in sections.items()}

    def _end_nodes(self, section: Section) -> Iterator[str]:
        for name, low, high in section.extents:
            edge = self._station.edges[name]
            yield from [edge.start] * (low == 0) + [edge.end] * (high == edge.length)

    def route(self, name: str, element: Element, conflicts: list[str] | None) -> ForeignRoute:
        start, end = (self._target(element, tag) for tag in ("routeEntry", "routeExit"))
        entry = self._signals.get(start) or self.lineside.at_track_end(
            self._places.nodes.get(start, ""), element.location
        )
        exits = [self._signals.get(end) or self._places.nodes.get(end, "")]
        listed = [self._section_names.get(e.get("ref"), "") for e in children(element, "hasTvdSection")]
        sections = listed if listed and all(listed) else None
        return ForeignRoute(name, entry, exits, element.location, self._lies(element), sections, conflicts)

    def _target(self, route: Element, tag: str) -> str:
        id_ = next((reference(child, "refersTo") for child in children(route, tag)), "")
        return self._worked.get(id_, id_)

    def _lies(self, route: Element) -> dict[str, list[Setting]]:
        """A side is found on the track through the switch's relation for it: our normal leg may be either."""
        lies: dict[str, list[Setting]] = {}
        for element in children(route, "facingSwitchInPosition"):
            id_ = self._worked.get(reference(element, "refersToSwitch"), "")
            junction = self._station.junctions.get(self._places.nodes.get(id_, ""))
            if junction is None or junction.kind is not Kind.SWITCH or id_ not in self._switches:
                continue
            branches = children(self._switches[id_], f"{element.get('inPosition')}Branch")
            relation = self._relations.get(branches[0].get("netRelationRef")) if branches else None
            ways = [self._places.way(self._port(relation, side)) for side in "AB"] if relation else []
            settings = [passage.setting for passage in junction.passages if passage.other.way in ways]
            if settings and lies.setdefault(junction.name, settings) != settings:
                cause = f"{described(route)} sets switch '{junction.name}' both ways"
                raise refuse(element.location, cause, "keep one of the two")
        return lies

    def _port(self, relation: Element, side: str) -> Port:
        track, at_start = reference(relation, f"element{side}"), relation.get(f"positionOn{side}") == "0"
        return Port(track, 0 if at_start else self._places.length(track) or 0, at_start)
