"""Lays a station out as a signalling schematic: parallel horizontal tracks joined by turnouts of one angle.

runs      plain joints are merged away, and each run is given a direction from left to right
lines     straight legs are chained into lines, and everything is put in order along the mileage
stacking  the lines are put in order from top to bottom, with as few crossings as can be found
placing   rows and columns come from that order
tracing   each edge becomes a polyline that knows its metres
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from interlock_fv.report.schematic.choosing import arrange
from interlock_fv.report.schematic.placing import ROW
from interlock_fv.report.schematic.runs import as_float, parts
from interlock_fv.report.schematic.tracing import trace

_CROWDED = 30
_APART = 480


def draw(layout: dict[str, Any]) -> dict[str, Any]:
    """The drawing of a result's `layout`, in pixels. Parts that are not connected stand in shelves below the first.

    `edges` has, for each edge in turn, the points `[metres, x, y]` from its `from` node to its `to` node.
    `bridges` has `[x, y, dx / dy]` wherever a sloping track passes a level one without meeting it.
    """
    edges: dict[str, list[list[float]]] = {}
    bridges: list[list[float]] = []
    roads = defaultdict(list)
    for road in (road for crossing in layout["crossings"] for road in crossing["roads"]):
        roads[road["edge"]].append((as_float(road["from"]), as_float(road["to"])))
    corner, widest, bottom = 0j, 0.0, -1.0 * ROW
    for part in parts(layout):
        placed = arrange(part, roomy=len(layout["junctions"]) <= _CROWDED)
        xs = [point.real for shape in placed.shapes.values() for point in shape]
        width = max(xs) - min(xs)
        if corner.real + width > widest:
            corner = complex(0, bottom + (2 if placed.bottom or bottom > corner.imag else 1) * ROW)
        offset = corner - min(xs)
        for run in part.runs:
            edges |= trace(run, placed.shapes, offset, roads)
        bridges += [[x + offset.real, y + offset.imag, lean] for x, y, lean in placed.bridges]
        widest, bottom = max(widest, width), max(bottom, corner.imag + placed.bottom)
        corner += width + _APART
    return {"edges": [edges[edge["name"]] for edge in layout["edges"]], "bridges": bridges}
