"""The track as a train sees it: which way follows which, and how far a distance reaches."""

from __future__ import annotations

import heapq
from collections import defaultdict
from typing import NamedTuple

from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Setting, Station, Way


class Link(NamedTuple):
    """A move from one way to the next across `node`. At a plain joint the setting is NORMAL."""

    source: Way
    target: Way
    node: str
    setting: Setting

    @property
    def back(self) -> Link:
        return Link(self.target.opposite, self.source.opposite, self.node, self.setting)


class Span(NamedTuple):
    """Part of an edge, in metres from the edge's start."""

    edge: str
    low: Exact
    high: Exact


class Zone(NamedTuple):
    """All track within some distance of a node along one arm, and the boundaries that the distance runs past."""

    spans: tuple[Span, ...]
    past: tuple[str, ...]


class Track:
    """The graph of a station's ways. `leaving` lists the ways out of each node, `links` the moves out of each way."""

    def __init__(self, station: Station) -> None:
        self.station = station
        leaving: dict[str, list[Way]] = defaultdict(list)
        self.links: dict[Way, list[Link]] = {}
        for edge in station.edges.values():
            for node, way in ((edge.start, Way(edge.name, True)), (edge.end, Way(edge.name, False))):
                leaving[node].append(way)
                self.links[way] = []
        self.leaving = dict(leaving)
        for node, ways in leaving.items():
            if junction := station.junctions.get(node):
                for passage in junction.passages:
                    self._join(passage.one.way, passage.other.way, node, passage.setting)
            elif len(ways) == 2:
                self._join(ways[0], ways[1], node, Setting.NORMAL)

    def _join(self, one: Way, other: Way, node: str, setting: Setting) -> None:
        for link in (Link(one.opposite, other, node, setting), Link(other.opposite, one, node, setting)):
            self.links[link.source].append(link)

    def length(self, way: Way) -> Exact:
        return self.station.edges[way.edge].length

    def ahead(self, way: Way) -> str:
        """The node that the way runs to."""
        edge = self.station.edges[way.edge]
        return edge.end if way.forward else edge.start

    def leads_out(self, way: Way) -> bool:
        """Whether the way ends at a boundary."""
        return not self.links[way] and self.ahead(way) not in self.station.buffer_stops

    def span(self, way: Way, near: Exact, far: Exact) -> Span:
        """The stretch from `near` to `far` metres along a way."""
        if way.forward:
            return Span(way.edge, near, far)
        length = self.length(way)
        return Span(way.edge, length - far, length - near if near else length)

    def within(self, first: Way, distance: Exact) -> dict[Way, Exact]:
        """Each way that begins less than `distance` along some run from the start of `first`, with the least such."""
        reached: dict[Way, Exact] = {}
        queue: list[tuple[Exact, Way]] = [(0, first)]
        while queue:
            begin, way = heapq.heappop(queue)
            if begin >= distance:
                break
            if way not in reached:
                reached[way] = begin
                for link in self.links[way]:
                    heapq.heappush(queue, (begin + self.length(way), link.target))
        return reached

    def zone(self, first: Way, distance: Exact) -> Zone:
        """The track that a train could cover in `distance` from the start of `first`, whatever the switches say.

        node |-- first --+------------|   it runs on through joints and into every leg that faces it,
                          \\-----|         and stops at a buffer stop or a boundary
        """
        if 0 < distance <= self.length(first):  # as nearly all do
            return Zone((self.span(first, 0, distance),), ())
        spans, past = [], []
        for way, begin in self.within(first, distance).items():
            length = self.length(way)
            spans.append(self.span(way, 0, min(length, distance - begin)))
            if distance - begin > length and self.leads_out(way):
                past.append(self.ahead(way))
        return Zone(tuple(spans), tuple(past))
