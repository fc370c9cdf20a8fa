"""Reads the routes of a RailJSON file. They run from detector to detector, so that is where their signals are put."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlock_fv.formats.names import Names, tidy
from interlock_fv.formats.places import Imported, Place
from interlock_fv.formats.railjson.values import Value, by_id
from interlock_fv.formats.routes.foreign import ForeignRoute, Lineside, with_table
from interlock_fv.source.jsontree import JsonDocument
from interlock_fv.station.model import Kind, Setting, Station
from interlock_fv.station.signalling import Signalling

_LACKING = "sections, conflicts, via, overlap, flank, approach and release_time, which RailJSON lacks"
_UP = {"START_TO_STOP": True, "STOP_TO_START": False}
_SETTINGS = {"A_B1": Setting.NORMAL, "A_B2": Setting.REVERSE, "A1_B1": Setting.NORMAL, "A2_B2": Setting.REVERSE}
_SETTINGS |= {"A1_B2": Setting.A_TO_B, "A2_B1": Setting.B_TO_A}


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
    lacking = _LACKING + "; and the positions of switches of a type of the file's own" * bool(reader.own_types)
    signalling = Signalling(lineside.signals, lineside.sections())
    return with_table(station, signalling, routes, lacking, trailing_given=not reader.own_types)


class _Reader:
    def __init__(self, imported: Imported, root: Value) -> None:
        self.lineside = Lineside(imported.station)
        self.own_types = False
        self._station, self._places = imported
        self._detectors: dict[str, tuple[Place, Value]] = {}
        for id_, value in by_id(root["detectors"].items(), "detector").items():
            if place := self._place(value):
                self._detectors[id_] = place, value
                self.lineside.detector(place)

    def _place(self, value: Value) -> Place | None:
        track, pos = value["track"].name(), value["position"].number()
        length = self._places.length(track)
        return None if pos is None or length is None else self._places.locate(track, min(max(pos, 0), length))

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

    def _lies(self, given: Value) -> Iterator[tuple[str, Setting]]:
        for id_, group in given.entries().items():
            junction = self._station.junctions.get(self._places.nodes.get(id_, ""))
            if junction is None or junction.kind is Kind.DIAMOND:
                continue
            setting = _SETTINGS.get(str(group.raw))
            if setting and any(passage.setting is setting for passage in junction.passages):
                yield junction.name, setting
            else:
                self.own_types = True
