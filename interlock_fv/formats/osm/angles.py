"""Tells a junction's trunk from its legs, and its two lines from each other, by the directions of its tracks."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from interlock_fv.formats.globe import Projection, flat_round
from interlock_fv.formats.osm.extract import values
from interlock_fv.formats.osm.graph import Graph, Leg
from interlock_fv.formats.shapes import BOTH_CURVES, Shape
from interlock_fv.station.model import Kind

SHARPEST_TURN = 50  # degrees: no train turns further at one node
_LOOK_AHEAD = 10  # metres along a track to the point that gives its direction
_STEEPEST_SLIP = 30  # degrees between the lines


def heading(graph: Graph, leg: Leg, flat: Projection) -> complex:
    """From the leg's node to a point a little way along it. A single step may be too short to have a direction."""
    points = points_along(graph, leg, flat)
    start = before = next(points)
    left = float(_LOOK_AHEAD)
    for point in points:
        if abs(point - before) >= left:
            return before + (point - before) * left / abs(point - before) - start
        left, before = left - abs(point - before), point
    return before - start


def points_along(graph: Graph, leg: Leg, flat: Projection) -> Iterator[complex]:
    nodes = leg.chain.nodes
    return (flat(graph.chosen.nodes[node].point) for node in (nodes if leg.up else reversed(nodes)))


def turn(arriving: complex, leaving: complex) -> float:
    """Degrees to the left. Without a direction it is a half turn, which no train makes."""
    return math.degrees(cmath.phase(leaving / arriving)) if arriving and leaving else 180.0


def shape_at(graph: Graph, node: int) -> Shape | str:
    """The junction of three or four tracks at a node, or why its angles and tags make none."""
    here = graph.chosen.nodes[node]
    flat = flat_round(here.point)
    headings = {leg: heading(graph, leg, flat) for leg in graph.legs[node]}
    if not all(headings.values()):
        return "one of its tracks has no length, and so no direction"
    return _switch(headings, here.tags) if len(headings) == 3 else _crossing(headings, here.tags)


def _switch(headings: Mapping[Leg, complex], tags: Mapping[str, str]) -> Shape | str:
    for trunk, direction in headings.items():
        turns = {leg: turn(-direction, other) for leg, other in headings.items() if leg != trunk}
        if all(abs(degrees) <= SHARPEST_TURN for degrees in turns.values()):
            right, left = sorted(turns, key=turns.__getitem__)
            side = values(tags, "railway:turnout_side")
            if side in (["left"], ["right"]):
                legs = [right, left] if side == ["left"] else [left, right]
                why = f"the leg that does not turn out to the {side[0]}"
            else:
                legs, why = sorted(turns, key=lambda leg: abs(turns[leg])), "the straighter leg"
            assumption = f"its trunk is told by the angles, and {why} is taken as normal"
            return Shape(Kind.SWITCH, tuple(leg.port for leg in (trunk, *legs)), (), assumption)
    return "three tracks meet at angles that make none of them a trunk"


def _crossing(headings: Mapping[Leg, complex], tags: Mapping[str, str]) -> Shape | str:
    """Going round the node, the arms of the two lines alternate."""
    a1, b1, a2, b2 = sorted(headings, key=lambda leg: cmath.phase(headings[leg]))
    if abs(turn(headings[a1], headings[b1])) > abs(turn(headings[a1], headings[b2])):
        b1, b2 = b2, b1
    if _sharpest(headings, [(a1, a2), (b1, b2)]) > SHARPEST_TURN:
        return "four tracks meet at angles that do not make two crossing lines"
    ports = tuple(leg.port for leg in (a1, a2, b1, b2))
    curve = _sharpest(headings, [(a1, b2), (b1, a2)])
    kinds, types = values(tags, "railway"), values(tags, "railway:switch")
    is_switch = "switch" in kinds or "double_slip" in types or "single_slip" in types
    if not is_switch and "railway_crossing" in kinds:
        return Shape(Kind.DIAMOND, ports)
    if not is_switch and curve > _STEEPEST_SLIP:
        return Shape(Kind.DIAMOND, ports, (), "it is not tagged, and is taken as a diamond, being too steep for a slip")
    if curve > SHARPEST_TURN:
        return "it is tagged as a switch, and its two lines cross too steeply for a slip"
    if "double_slip" in types:
        return Shape(Kind.SLIP, ports, BOTH_CURVES)
    if "single_slip" in types:
        assumption = "the map does not say which curve this single slip has, so it is given both: delete the other"
    else:
        assumption = "two lines cross and the tags do not say how, so it is taken as a double slip, with every move"
    return Shape(Kind.SLIP, ports, BOTH_CURVES, assumption)


def _sharpest(headings: Mapping[Leg, complex], moves: Sequence[tuple[Leg, Leg]]) -> float:
    return max(abs(turn(-headings[one], headings[other])) for one, other in moves)


def centre_line(graph: Graph, leg: Leg, flat: Projection, reach: float) -> list[complex]:
    """The line along a leg and straight on through further junctions. It is shorter than `reach` if the track is."""
    line: list[complex] = []
    metres, seen = 0.0, set()
    while leg not in seen:
        seen.add(leg)
        for before, point in pairwise(points_along(graph, leg, flat)):
            line += [point] if line else [before, point]
            metres += abs(point - before)
            if metres >= reach:
                return line
        back = Leg(leg.chain, not leg.up)
        arriving = -heading(graph, back, flat)
        onward = graph.legs[leg.chain.nodes[-1 if leg.up else 0]]
        turns = {other: abs(turn(arriving, heading(graph, other, flat))) for other in onward[:8] if other != back}
        if not turns or min(turns.values()) > SHARPEST_TURN:
            break
        leg = min(turns, key=turns.__getitem__)
    return line
