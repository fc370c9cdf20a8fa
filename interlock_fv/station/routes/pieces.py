"""Cuts a station's edges at given places, into a station of its own that remembers where each piece came from."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise

from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Edge, Junction, Passage, Station, Way
from interlock_fv.station.signalling import Extent


class Pieces:
    """`station` has the pieces as edges, each running the way of its edge. `origin` and `of_edge` lead to and fro."""

    def __init__(self, whole: Station, cuts: Mapping[str, Collection[Exact]]) -> None:
        self.origin: dict[str, Extent] = {}
        self.of_edge: dict[str, list[str]] = {}
        edges: dict[str, Edge] = {}
        taken, mark = "".join(f"{e.name} {e.start} {e.end} " for e in whole.edges.values()), "#"
        while mark in taken:
            mark += mark
        for edge in whole.edges.values():
            places = sorted({0, *cuts.get(edge.name, ()), edge.length})
            nodes = [edge.start, *(f"{edge.name}{mark}{n}" for n in range(1, len(places) - 1)), edge.end]
            names = self.of_edge[edge.name] = [edge.name, *nodes[1:-1]]
            for name, (low, high), (start, end) in zip(names, pairwise(places), pairwise(nodes), strict=True):
                edges[name] = Edge(name, start, end, high - low, edge.location, edge.speed)
                self.origin[name] = Extent(edge.name, low, high)
        junctions = {name: self._junction(junction) for name, junction in whole.junctions.items()}
        self.station = replace(whole, edges=edges, junctions=junctions)

    def ending(self, way: Way, along: Exact) -> Way:
        """The piece of an uncut way that ends so far along it."""
        names = self.of_edge[way.edge]
        if way.forward:
            return next(Way(name, True) for name in names if self.origin[name].high == along)
        at = self.origin[names[-1]].high - along
        return next(Way(name, False) for name in names if self.origin[name].low == at)

    def _junction(self, junction: Junction) -> Junction:
        arms = {
            arm.name: replace(arm, way=Way(self.of_edge[arm.way.edge][0 if arm.way.forward else -1], arm.way.forward))
            for arm in junction.arms
        }
        passages = (Passage(p.setting, arms[p.one.name], arms[p.other.name]) for p in junction.passages)
        return replace(junction, arms=tuple(arms.values()), passages=tuple(passages))
