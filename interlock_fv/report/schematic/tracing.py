"""Spreads a run's metres over its shape. They are stretched near junctions and roads, where there is much to see."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby, pairwise
from typing import TypeAlias, TypeVar

from interlock_fv.report.schematic.runs import Piece, Run

T = TypeVar("T", float, complex)

# How many pixels a junction's zone takes on a leg and on a trunk, and the most of a run that one zone may take.
_ON_LEG, _ON_TRUNK = 76, 22
_MOST = 0.45
# Metres beyond each side of a road, and pixels from its middle: the road itself, and where its last signals stand.
_AT_ROAD = ((0, 9), (60, 48), (200, 96))

# For each edge, the metres at which each road across it begins and ends.
Roads: TypeAlias = Mapping[str, list[tuple[float, float]]]


def trace(run: Run, shapes: dict[Piece, list[complex]], offset: complex, roads: Roads) -> dict[str, list[list[float]]]:
    """For each of the run's edges, the points `[metres, x, y]` from its `from` node on."""
    joined = [point for piece, rightwards in run.pieces for point in shapes[piece][:: 1 if rightwards else -1]]
    points = [point + offset for point, _ in groupby(joined)]
    arcs = list(accumulate((abs(b - a) for a, b in pairwise(points)), initial=0.0))
    metres, pixels = _widened(run, roads, *_scale(run, arcs[-1]))
    corners = sorted({*metres, *(_interpolate(arc, pixels, metres) for arc in arcs)})
    edges, begin = {}, 0.0
    for edge, forward, length in run.stretches:
        inner = corners[bisect(corners, begin + 1e-3) : bisect(corners, begin + length - 1e-3)]
        knots = []
        for along in (0, *(corner - begin for corner in inner), length):
            point = _interpolate(_interpolate(begin + along, metres, pixels), arcs, points)
            knots.append([round(along if forward else length - along, 4), round(point.real, 1), round(point.imag, 1)])
        edges[edge] = knots if forward else knots[::-1]
        begin += length
    return edges


def _scale(run: Run, drawn: float) -> tuple[list[float], list[float]]:
    """Metres along the run, and the pixels along its shape at which each falls."""
    total = run.metres
    metres, pixels = [0.0, total], [0.0, drawn]
    for from_end, port in enumerate(run.ports):
        room = min(_ON_LEG if port.leg else _ON_TRUNK, drawn * _MOST)
        if 0 < port.reach < total * _MOST:
            metres.append(total - port.reach if from_end else port.reach)
            pixels.append(drawn - room if from_end else room)
    return sorted(metres), sorted(pixels)


def _widened(run: Run, roads: Roads, metres: list[float], pixels: list[float]) -> tuple[list[float], list[float]]:
    """The same scale with more room round each road, as far as there is any to take."""
    begin = 0.0
    for edge, forward, length in run.stretches:
        for low, high in roads.get(edge, ()):
            near, far = (begin + low, begin + high) if forward else (begin + length - high, begin + length - low)
            centre = _interpolate((near + far) / 2, metres, pixels)
            for beyond, room in _AT_ROAD:
                for along, pixel in ((near - beyond, centre - room), (far + beyond, centre + room)):
                    at = bisect(metres, along)
                    if 0 < at < len(metres) and metres[at - 1] < along and pixels[at - 1] + 4 < pixel < pixels[at] - 4:
                        metres.insert(at, along)
                        pixels.insert(at, pixel)
        begin += length
    return metres, pixels


def _interpolate(x: float, xs: Sequence[float], ys: Sequence[T]) -> T:
    after = min(max(bisect(xs, x), 1), len(xs) - 1)
    width = xs[after] - xs[after - 1]
    return ys[after - 1] + (ys[after] - ys[after - 1]) * ((x - xs[after - 1]) / width if width else 0)
