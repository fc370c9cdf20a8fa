"""Says where a position on one of a source's tracks lies in the station that was made of it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from interlock_fv.source.numbers import Exact, exact
from interlock_fv.station.model import Station, Way


class Port(NamedTuple):
    """One side of a point on a source's track: that towards the track's end if `up`, else that towards its begin."""

    track: str
    pos: Exact
    up: bool


class Stretch(NamedTuple):
    """The part of a source's track that became one edge. The edge runs the way that the track does."""

    edge: str
    low: Exact
    high: Exact


class Place(NamedTuple):
    edge: str
    offset: Exact


@dataclass(frozen=True)
class Places:
    """`stretches` are in order along each track, by the track's id. A track that was left out has none.

    `nodes` gives the name of the node, or of the gap, that was made of each switch or buffer stop, by its id.
    """

    stretches: Mapping[str, Sequence[Stretch]]
    nodes: Mapping[str, str]

    def length(self, track: str) -> Exact | None:
        return self.stretches[track][-1].high if track in self.stretches else None

    def locate(self, track: str, pos: Exact, up: bool = True) -> Place | None:
        """The place `pos` metres from the track's begin, if there is one. Where two edges meet, `up` chooses."""
        stretches = self.stretches.get(track)
        if not stretches or not 0 <= pos <= stretches[-1].high:
            return None
        index = (bisect_right if up else bisect_left)(stretches, pos, key=lambda stretch: stretch.low)
        edge, low, _ = stretches[max(index - 1, 0)]
        return Place(edge, exact(pos - low))

    def way(self, port: Port) -> Way | None:
        """The way that leaves a point on the port's side."""
        place = self.locate(*port)
        return place and Way(place.edge, port.up)


class Imported(NamedTuple):
    station: Station
    places: Places
