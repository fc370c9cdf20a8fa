"""Finds tracks that meet on the ground and share no node, which would otherwise pass for separate lines."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from interlock_fv.formats.globe import Projection, distance_to_segment
from interlock_fv.formats.osm.selection import Selection
from interlock_fv.source.errors import refuse

TOUCHING = 0.5  # metres between a track's end and another track
_CELL = 40
_MOST_IN_CELL = 2000


class Clash(NamedTuple):
    """Two ways that cross, or of which the first ends on the second. `point` is longitude + latitude * 1j."""

    way: int
    other: int
    point: complex
    crosses: bool


class _Step(NamedTuple):
    way: int
    nodes: tuple[int, int]
    start: complex
    end: complex


def clashes(chosen: Selection, flat: Projection) -> list[Clash]:
    cells = defaultdict(list)
    levels = {number: _level(way.tags) for number, way in chosen.ways.items()}
    for one, neighbours in sorted(chosen.steps.items()):
        for other, way in sorted(neighbours.items()):
            if one < other:
                step = _Step(way, (one, other), flat(chosen.nodes[one].point), flat(chosen.nodes[other].point))
                for cell in _cells(step):
                    cells[cell].append(step)
    loose = {node for node, ahead in chosen.steps.items() if len(ahead) == 1 and node not in chosen.rim}
    found: dict[frozenset[int], Clash] = {}
    for steps in cells.values():
        if len(steps) > _MOST_IN_CELL:
            cause = f"more than {_MOST_IN_CELL:,} pieces of track lie within {_CELL} m of each other"
            raise refuse(chosen.ways[steps[0].way].location, cause, "check the nodes' lat and lon")
        for first, second in combinations(steps, 2):
            if first.nodes[0] not in second.nodes and first.nodes[1] not in second.nodes:
                for clash in _between(chosen, first, second, loose, levels[first.way] == levels[second.way]):
                    found.setdefault(frozenset(clash[:2]), clash)
    return sorted(found.values(), key=lambda clash: clash[:2])


def _level(tags: Mapping[str, str]) -> tuple[str, bool, bool]:
    layer = tags.get("layer", "0").strip().lstrip("+")
    return layer, tags.get("bridge", "no") != "no", layer == "0" and tags.get("tunnel", "no") != "no"


def _cells(step: _Step) -> set[tuple[int, int]]:
    """The cells of the boxes round pieces of the step that are each no longer than a cell."""
    pieces = int(abs(step.end - step.start) // _CELL) + 1
    cells: set[tuple[int, int]] = set()
    for piece in range(pieces):
        one, other = (step.start + (step.end - step.start) * (piece + end) / pieces for end in (0, 1))
        cells.update((x, y) for x in _span(one.real, other.real) for y in _span(one.imag, other.imag))
    return cells


def _span(one: float, other: float) -> range:
    return range(math.floor((min(one, other) - TOUCHING) / _CELL), math.floor((max(one, other) + TOUCHING) / _CELL) + 1)


def _between(chosen: Selection, first: _Step, second: _Step, loose: set[int], level: bool) -> Iterator[Clash]:
    if level and (share := _crossing(first, second)) is not None:
        start, end = (chosen.nodes[node].point for node in first.nodes)
        yield Clash(first.way, second.way, start + (end - start) * share, True)
    for step, other in ((first, second), (second, first)):
        for node, point in zip(step.nodes, (step.start, step.end), strict=True):
            # Two ends that face each other belong together even where one is on a bridge.
            if (
                node in loose
                and (level or not loose.isdisjoint(other.nodes))
                and distance_to_segment(point, other.start, other.end) < TOUCHING
                and not _close_along_track(chosen, node, other)
            ):
                yield Clash(step.way, other.way, chosen.nodes[node].point, False)


def _crossing(first: _Step, second: _Step) -> float | None:
    """The share of the first step at which the second crosses it."""
    along, across, apart = first.end - first.start, second.end - second.start, second.start - first.start
    area = (along.conjugate() * across).imag
    if not area:
        return None
    share, other = (apart.conjugate() * across).imag / area, (apart.conjugate() * along).imag / area
    return share if 0 <= share <= 1 and 0 <= other <= 1 else None


def _close_along_track(chosen: Selection, node: int, other: _Step) -> bool:
    """Whether the step is near the end only because it is a few very short steps back along the same track."""
    reached = {node}
    for _ in range(3):
        reached |= {ahead for behind in reached for ahead in chosen.steps[behind]}
    return not reached.isdisjoint(other.nodes)
