"""Cuts railML 2 tracks at their turnouts, and finds what each piece leads to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from interlock_fv.formats.railml2.elements import HostTrack, TrackEnd, Turnout
from interlock_fv.formats.railml2.turnouts import BRANCH, HIGH, LOW
from interlock_fv.source.numbers import Exact
from interlock_fv.source.xmltree import Element

INNER, OUTER = 0, 1


@dataclass(frozen=True, eq=False)
class Piece:
    """Track between two different positions, with no turnout on it. Its ports are LOW and HIGH."""

    track: HostTrack
    low: Exact
    high: Exact


class Port(NamedTuple):
    """One side of a piece, a turnout or a track end. A track end has the sides INNER and OUTER."""

    owner: Piece | Turnout | TrackEnd
    side: int


_Wires: TypeAlias = dict[Port, Port]


@dataclass(frozen=True)
class Layout:
    """`wires` pairs the ports that touch. `broken` says why a connection was not made, by the port that it leaves.

    OUTER [begin] INNER - LOW [piece] HIGH - LOW [turnout] HIGH - INNER [end] OUTER - OUTER [begin] ...
    """

    pieces: dict[HostTrack, list[Piece]]
    wires: _Wires
    broken: dict[Port, str]

    def follow(self, port: Port) -> Port:
        """The port of the piece or turnout that touches this one; else the last port before the track stops."""
        while (reached := self.wires.get(port)) is not None:
            if not isinstance(reached.owner, TrackEnd):
                return reached
            port = Port(reached.owner, OUTER if reached.side == INNER else INNER)
        return port


def lay_out(tracks: list[HostTrack]) -> Layout:
    layout = Layout({}, {}, {})
    connections: dict[Element, Port] = {}
    for track in tracks:
        layout.pieces[track] = _cut(track, layout.wires)
        for end in (track.begin, track.end):
            if len(end.beyond) > 1:
                layout.broken[Port(end, OUTER)] = f"it has {' and '.join(e.tag for e in end.beyond)} at once"
            elif end.beyond and end.beyond[0].tag == "connection":
                connections[end.beyond[0]] = Port(end, OUTER)
        for turnout in track.turnouts:
            connections.update({c: Port(turnout, side) for side, c in enumerate(turnout.connections, BRANCH)})
    by_id = {connection.get("id"): connection for connection in connections if connection.get("id")}
    for connection, port in connections.items():
        other = by_id.get(connection.get("ref"))
        if other and other is not connection and by_id.get(other.get("ref")) is connection:
            layout.wires[port] = connections[other]
        else:
            layout.broken[port] = _why_broken(connection, other)
    return layout


def _cut(track: HostTrack, wires: _Wires) -> list[Piece]:
    pieces = []
    behind, pos = Port(track.begin, INNER), track.begin.pos
    stops: list[Turnout | TrackEnd] = [*track.turnouts, track.end]
    for stop in stops:
        if stop.pos > pos:
            pieces.append(Piece(track, pos, stop.pos))
            _wire(wires, behind, Port(pieces[-1], LOW))
            behind = Port(pieces[-1], HIGH)
        _wire(wires, behind, Port(stop, INNER if stop is track.end else LOW))
        behind, pos = Port(stop, HIGH), stop.pos
    return pieces


def _wire(wires: _Wires, one: Port, other: Port) -> None:
    wires[one], wires[other] = other, one


def _why_broken(connection: Element, other: Element | None) -> str:
    start, ref = f"connection '{connection.get('id')}'", connection.get("ref")
    if not ref:
        return f"{start} has no ref"
    if other is None:
        return f"{start} refers to '{ref}', which is not a usable connection in this file"
    if other is connection:
        return f"{start} refers to itself"
    return f"{start} refers to '{ref}', which does not refer back"
