"""Reads the routes of a RailJSON file. They run from detector to detector, so that is where their signals are put."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlock_fv.formats.names import Names, tidy
from interlock_fv.formats.places import Imported, Place
from interlock_fv.formats.railjson.positions import end_of, spot_of
from interlock_fv.formats.railjson.switch_types import switch_types
from interlock_fv.formats.railjson.values import Value, by_id
from interlock_fv.formats.routes.foreign import ForeignRoute, Lineside, with_table
from interlock_fv.source.errors import suggest
from interlock_fv.source.jsontree import JsonDocument
from interlock_fv.station.model import Kind, Setting, Station, Way
from interlock_fv.station.signalling import Signalling

_LACKING = "sections, conflicts, via, overlap, flank, approach and release_time, which RailJSON lacks"
_UP = {"START_TO_STOP": True, "STOP_TO_START": False}


def with_railjson_routes(imported: Imported, document: JsonDocument) -> Station:
    """Raises `InputError` with all the faults of the routes."""
    root = Value(document.root, (), document, [])
    if not (values := by_id(root["routes"].items(), "route")):
        root.stop_if_faulty()
        return imported.station
    reader, names = _Reader(imported, root), Names()
    routes = [reader.route(names.claim(tidy(id_)), value) for id_, value in values.items()]
    root.stop_if_faulty()
    lineside = reader.lineside
    note = "each route's signal is taken to stand at the detector where it begins or ends; other signals are left out"
    station = replace(imported.station, notes=(*imported.station.notes, note, *lineside.notes()))
    signalling = Signalling(lineside.signals, lineside.sections())
    return with_table(station, signalling, routes, _LACKING, trailing_given=True)


class _Reader:
    def __init__(self, imported: Imported, root: Value) -> None:
        self.lineside = Lineside(imported.station)
        self._station, self._places = imported
        self._lengths = {track: stretches[-1].high for track, stretches in self._places.stretches.items()}
        self._types, self._switches = switch_types(root), by_id(root["switches"].items(), "switch")
        self._detectors: dict[str, tuple[Place, Value]] = {}
        for id_, value in by_id(root["detectors"].items(), "detector").items():
            if (spot := spot_of(self._lengths, value)) and (place := self._places.locate(*spot)):
                self._detectors[id_] = place, value
                self.lineside.detector(place)

    def route(self, name: str, value: Value) -> ForeignRoute:
        start, end = value["entry_point"].name(), value["exit_point"].name()
        direction = value["entry_point_direction"]
        if str(direction.raw) not in _UP:
            direction.expected(" or ".join(_UP))
        if start in self._detectors:
            entry: str | None = self._signal(start, _UP.get(str(direction.raw), True))
        else:
            entry = self.lineside.at_track_end(self._places.nodes.get(start, ""), value.location)
        exits = [self._signal(end, up) for up in (True, False)] if end in self._detectors else []
        exits = exits or [self._places.nodes.get(end, "")]
        return ForeignRoute(name, entry, exits, value.location, dict(self._lies(value["switches_directions"])))

    def _signal(self, detector: str, up: bool) -> str:
        place, value = self._detectors[detector]
        return self.lineside.signal(f"{detector} {'up' if up else 'down'}", place, up, value.location)

    def _lies(self, given: Value) -> Iterator[tuple[str, list[Setting]]]:
        """A group is found on the track through its ports: its name may be any, and may stand for two passages."""
        for id_, group in given.entries().items():
            junction = self._station.junctions.get(self._places.nodes.get(id_, ""))
            if id_ not in self._switches or junction is None or junction.kind is Kind.DIAMOND:
                continue
            switch = self._switches[id_]
            groups = self._types[switch["switch_type"].name()].groups
            if (name := group.name()) and name not in groups:
                group.fault(f"switch '{id_}' has no position '{name[:40]}'", suggest(name, groups))
            moves = [{self._way(switch["ports"][port]) for port in move} for move in groups.get(name, ())]
            if settings := [p.setting for p in junction.passages if {p.one.way, p.other.way} in moves]:
                yield junction.name, settings

    def _way(self, port: Value) -> Way | None:
        end = end_of(self._lengths, port)
        return end and self._places.way(end)
