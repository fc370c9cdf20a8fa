"""Gives edges their speeds. A speedChange holds in its direction up to the next one, also on the tracks that follow."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from interlock_fv.formats.decimals import parse_decimal
from interlock_fv.formats.railml2.elements import HostTrack, descendants
from interlock_fv.formats.railml2.layout import Piece
from interlock_fv.formats.speeds import speed_notes
from interlock_fv.source.errors import refuse
from interlock_fv.source.numbers import Exact
from interlock_fv.source.xmltree import Document, Element
from interlock_fv.station.model import Station, Way
from interlock_fv.station.track import Track

_END_OF_LIMIT = 999  # and above: how versions before 2.3 write vMax="end"
_DIRECTIONS = {"up": (True,), "down": (False,)}


class _Series(NamedTuple):
    """The changes for one kind of train. Those that only lower another limit say nothing of the top speed."""

    profile: str
    category: str
    general: bool


class _Change(NamedTuple):
    """`offset` counts along the way. `speed` is None where the series ends."""

    offset: Exact
    series: _Series
    speed: Exact | None


# The highest limit of each series on any run up to here. None is a key if some run has met no limit.
_InForce: TypeAlias = dict[_Series | None, Exact]


def with_speeds(station: Station, document: Document, edge_names: Mapping[Piece, str]) -> Station:
    """Each edge gets the highest limit that can be in force on it, if every train there is under some limit."""
    changes = _changes(document, edge_names)
    if not changes:
        return station
    track = Track(station)
    entering = _spread(track, changes)
    edges = {}
    for name, edge in station.edges.items():
        ways = (Way(name, True), Way(name, False))
        states = [s for way in ways for metres, s in _along(entering[way], changes[way], edge.length) if metres]
        known = all(state and None not in state for state in states)
        edges[name] = replace(edge, speed=max(max(state.values()) for state in states)) if known else edge
    notes = speed_notes([name for name, edge in edges.items() if edge.speed is None])
    return replace(station, edges=edges, notes=(*station.notes, *notes))


def _changes(document: Document, edge_names: Mapping[Piece, str]) -> dict[Way, list[_Change]]:
    profiles = descendants(document.root, "speedProfile")
    lowering = {profile.get("id") for profile in profiles if profile.get("influence") == "decreasing"}
    by_track: dict[HostTrack, list[Piece]] = defaultdict(list)
    for piece in edge_names:
        by_track[piece.track].append(piece)
    found: dict[Way, list[_Change]] = defaultdict(list)
    for track, pieces in by_track.items():
        for element in descendants(track.element, "speedChange"):
            pos, speed = _values(document, element)
            profile, category = element.get("profileRef"), element.get("etcsTrainCategory")
            series = _Series(profile, category or element.get("trainCategory"), profile not in lowering)
            for up in _DIRECTIONS.get(element.get("dir"), (True, False)):
                order = pieces if up else pieces[::-1]
                piece = next((p for p in order if (pos < p.high if up else pos > p.low)), order[-1])
                offset = max(0, min(pos - piece.low if up else piece.high - pos, piece.high - piece.low))
                found[Way(edge_names[piece], up)].append(_Change(offset, series, speed))
    for changes in found.values():
        changes.sort(key=lambda change: (change.offset, change.speed or 0))
    return found


def _values(document: Document, element: Element) -> tuple[Exact, Exact | None]:
    pos, speed = parse_decimal(element.get("pos")), parse_decimal(element.get("vMax"))
    if pos is None or (speed is None and element.get("vMax") not in ("end", "")):
        key = "pos" if pos is None else "vMax"
        cause = f"{key} of a speedChange is '{element.get(key)[:40]}', not a number"
        raise refuse(document.locate(element, key), cause, "give a decimal with a point and no unit, such as 120.5")
    return pos, speed if speed is not None and 0 < speed < _END_OF_LIMIT else None


def _spread(track: Track, changes: Mapping[Way, list[_Change]]) -> dict[Way, _InForce]:
    """What is in force where each way begins. Nothing is known at a boundary or a buffer stop."""
    entering: dict[Way, _InForce] = {way: {} if track.links[way.opposite] else {None: 0} for way in track.links}
    pending = deque(track.links)
    while pending:
        way = pending.popleft()
        *_, (_, leaving) = _along(entering[way], changes[way], track.length(way))
        for link in track.links[way]:
            ahead = entering[link.target]
            if higher := {series: speed for series, speed in leaving.items() if speed > ahead.get(series, -1)}:
                ahead.update(higher)
                pending.append(link.target)
    return entering


def _along(state: _InForce, changes: list[_Change], length: Exact) -> Iterator[tuple[Exact, _InForce]]:
    """The length of each stretch between changes, and what is in force on it."""
    reached: Exact = 0
    for offset, series, speed in changes:
        yield offset - reached, state
        state, reached = {key: value for key, value in state.items() if key != series}, offset
        if speed is not None:
            state[series] = speed
            if series.general:
                state.pop(None, None)
        elif not any(key and key.general for key in state):
            state[None] = 0
    yield length - reached, state
