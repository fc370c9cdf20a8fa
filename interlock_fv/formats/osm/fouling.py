"""Estimates fouling points: how far along each arm its centre line is clear of the conflicting one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from interlock_fv.formats.globe import distance_to_segment, flat_round
from interlock_fv.formats.osm.angles import centre_line
from interlock_fv.formats.osm.graph import Graph
from interlock_fv.formats.shapes import Shape
from interlock_fv.source.numbers import exact
from interlock_fv.station.defaults import FURTHEST_FOULING, part_label
from interlock_fv.station.drafts import CROSSING_ARMS
from interlock_fv.station.model import Distance, Kind

_FINEST = 0.1
_COARSE = 2.0
_NEARLY = 0.9


def fouling_points(graph: Graph, node: int, shape: Shape, spacing: float) -> list[Distance | None]:
    """One for each arm; None for a trunk."""
    here = graph.chosen.nodes[node]
    flat, legs = flat_round(here.point), {leg.port: leg for leg in graph.legs[node]}
    arms = shape.ports[1:] if shape.kind is Kind.SWITCH else shape.ports
    lines = [_prolonged(centre_line(graph, legs[port], flat, FURTHEST_FOULING)) for port in arms]
    if shape.kind is Kind.SWITCH:
        rivals, labels = [lines[1:], lines[:1]], ["fouling point"] * 2
    else:
        rivals = [lines[2:], lines[2:], lines[:2], lines[:2]]
        labels = [part_label("fouling point", arm) for arm in CROSSING_ARMS]
    found: list[Distance | None] = [None] * (len(shape.ports) - len(arms))
    for line, others, label in zip(lines, rivals, labels, strict=True):
        metres, why = _estimate(line, [step for other in others for step in pairwise(other)], spacing)
        decimetres = max(1, math.ceil(round(metres * 10, 3)))
        found.append(Distance(exact(Fraction(decimetres, 10)), label, here.location, f"estimated from the map, {why}"))
    return found


def _prolonged(line: list[complex]) -> list[complex]:
    """Track that stops is carried straight on, so that a fouling point beyond a boundary is seen to lie there."""
    last = next((line[-1] - point for point in reversed(line) if abs(line[-1] - point) > 1), line[-1] - line[0])
    return [*line, line[-1] + last / abs(last) * FURTHEST_FOULING] if last else line


def _estimate(line: list[complex], rival: Sequence[tuple[complex, complex]], spacing: float) -> tuple[float, str]:
    metres, widest = _clear_from(line, rival, spacing)
    if metres is not None:
        return metres, f"where the centre lines are {spacing:g} m apart"
    metres, _ = _clear_from(line, rival, widest * _NEARLY)
    why = f"where the centre lines stop parting: they are drawn at most {widest:.1f} m apart, not {spacing:g} m"
    return metres or 0.0, why


def _clear_from(
    line: list[complex], rival: Sequence[tuple[complex, complex]], spacing: float
) -> tuple[float | None, float]:
    """The first distance along the line at which it is `spacing` from the rival, and the widest gap up to there."""

    def gap_at(metres: float) -> float:
        point = _point_at(line, metres)
        return min(distance_to_segment(point, start, end) for start, end in rival)

    near = far = widest = gap = 0.0
    while gap < spacing:
        near, far = far, far + max(_COARSE, spacing - gap)
        if far > FURTHEST_FOULING:
            return None, widest
        gap = gap_at(far)
        widest = max(widest, gap)
    while far - near > _FINEST / 2:
        middle = (near + far) / 2
        near, far = (middle, far) if gap_at(middle) < spacing else (near, middle)
    return far, widest


def _point_at(line: list[complex], metres: float) -> complex:
    for start, end in pairwise(line):
        if metres < (step := abs(end - start)):
            return start + (end - start) * metres / step
        metres -= step
    return line[-1]
