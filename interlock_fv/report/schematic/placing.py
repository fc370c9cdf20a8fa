"""Gives each line a row and each vertex a column, and so each piece its shape."""

from __future__ import annotations

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from interlock_fv.report.schematic.lines import LONGEST_CROSSOVER, Line, Plan, Rung
from interlock_fv.report.schematic.runs import LEFT, RIGHT, Piece, Vertex
from interlock_fv.report.schematic.simplex import Gap, solve

# In pixels. A turnout goes `SLOPE` along for each `ROW` across.
ROW = 64
SLOPE = 96
_GAP = 56
_END_GAP = 110
_TURN = 22
_ALIGNED_WITHIN = {"boundary": 900, "buffer": 400}
_TAUT = 12
_FLATTEST = 3.5 * SLOPE


class Placed(NamedTuple):
    """Each shape is a polyline from left to right, with x + iy for a point. The top row is at 0.

    `awkward` are the crossovers that came out too flat or out of place. `sprawl` is lower for a better drawing.
    """

    shapes: dict[Piece, list[complex]]
    bridges: list[list[float]]
    bottom: int
    awkward: set[Piece]
    sprawl: float


class _Mark(NamedTuple):
    """Something in a row, `offset` pixels from the column of `vertex`: part of `line`, or else a passing slope."""

    when: float
    offset: int
    vertex: Vertex
    line: Line | None
    rung: Rung | None = None


def place(plan: Plan, order: list[int], roomy: bool) -> Placed:
    extents = _extents(plan, order)
    rows = _rows(plan, order, extents)
    marks = _marks(plan, rows, extents)
    columns = _columns(plan, rows, marks, roomy)
    _align_ends(marks, columns)

    def at(vertex: Vertex) -> complex:
        return complex(columns[vertex.number], ROW * rows[plan.hosts[vertex]])

    shapes = {piece: _crossover(*map(at, piece.ends)) for piece in plan.crossovers}
    for line in plan.lines:
        for piece in line.pieces:
            left, right = (_slope(at(v), ROW * rows[line], v, 1 - 2 * s) for s, v in enumerate(piece.ends))
            shapes[piece] = left + right[::-1]
    bridges, awkward = list(_bridges(marks, shapes)), (_awkward(shapes) | _uncrossed(plan, rows)) & plan.crossovers
    rises = [abs(rows[rung.host] - rows[rung.other]) for rung in plan.single_rungs()]
    sprawl = sum(rises) + 4 * max(rows.values()) + 10 * len(bridges) + 2 * len(awkward)
    return Placed(shapes, bridges, ROW * max(rows.values()), awkward, sprawl)


def _crossover(left: complex, right: complex) -> list[complex]:
    """Any length to spare goes between the last two rows, where nothing else is in the way."""
    rise = right.imag - left.imag
    bend = left + complex(SLOPE, math.copysign(ROW, rise)) * (abs(rise) / ROW - 1)
    return [left, right] if bend == left or right.real - bend.real == SLOPE else [left, bend, right]


def _awkward(shapes: dict[Piece, list[complex]]) -> set[Piece]:
    bands = defaultdict(list)  # between each two rows, where each slope leaves the upper and meets the lower
    found = set()
    for piece, shape in shapes.items():
        for upper, lower in (sorted(pair, key=lambda point: point.imag) for pair in pairwise(shape)):
            for row in range(round(upper.imag / ROW), round(lower.imag / ROW)):
                lean = (lower.real - upper.real) / (lower.imag - upper.imag)
                x = upper.real + lean * (row * ROW - upper.imag)
                bands[row].append((round(x), round(x + lean * ROW), piece))
                if abs(lean) * ROW > _FLATTEST:
                    found.add(piece)
    for band in bands.values():
        for one, other in pairwise(sorted(band, key=lambda slope: slope[:2])):
            if one[1] > other[1]:
                found |= {one[2], other[2]}
    return found


def _uncrossed(plan: Plan, rows: dict[Line, int]) -> set[Piece]:
    """The sloping tracks of any diamond or slip at which both are on the same side of the level one."""
    found = set()
    for (vertex, side), rung in plan.rungs.items():
        opposite = plan.rungs.get((vertex, 1 - side))
        if opposite and (rows[rung.other] > rows[rung.host]) == (rows[opposite.other] > rows[rung.host]):
            found.add(rung.piece)
    return found


def _slope(start: complex, level: int, vertex: Vertex, sign: int) -> list[complex]:
    """From a vertex to the level of a piece that lies to its right (`sign` 1) or left (-1)."""
    rise = level - start.imag
    if not rise:
        return [start]
    if vertex.kind == "turn":
        corner = complex(-sign * _TURN, math.copysign(_TURN, rise))
        return [start, start + corner, start + 1j * rise + corner.conjugate(), start + 1j * rise]
    return [start, start + complex(sign * abs(rise) * SLOPE / ROW, rise)]


def _extents(plan: Plan, order: list[int]) -> dict[Line, list[float]]:
    """Where each line begins and ends among the vertices. A free end stops short of any rung that would cross it."""
    extents = {line: [float(line.end(side).number) for side in (LEFT, RIGHT)] for line in plan.lines}
    rungs = list(plan.single_rungs())
    numbers = [rung.vertex.number for rung in rungs]
    for line in plan.lines:
        for side in filter(line.is_free, (LEFT, RIGHT)):
            left, right = (vertex.number for vertex in line.pieces[-side].ends)
            across = [
                rung.vertex.number
                for rung in rungs[bisect(numbers, left) : bisect(numbers, right - 1)]
                if (order[rung.host.number] < order[line.number]) == (order[line.number] < order[rung.other.number])
                and line not in (rung.host, rung.other)
            ]
            if across:
                extents[line][side] = across[0] - 0.4 if side == RIGHT else across[-1] + 0.4
    return extents


def _rows(plan: Plan, order: list[int], extents: dict[Line, list[float]]) -> dict[Line, int]:
    def apart(one: int, other: int, weight: int) -> Gap:
        return Gap(one, other, 1, weight) if order[one] < order[other] else Gap(other, one, 1, weight)

    gaps = [apart(rung.host.number, rung.other.number, 1) for rung in plan.single_rungs()]
    live: list[int] = []
    for _, side, line in sorted((extents[line][s], s, line.number) for line in plan.lines for s in (LEFT, RIGHT)):
        if side == RIGHT:
            live.remove(line)
            continue
        position = bisect(live, order[line], key=order.__getitem__)
        gaps += [apart(line, other, 0) for other in live[max(position - 1, 0) : position + 1]]
        live.insert(position, line)
    return dict(zip(plan.lines, solve(len(plan.lines), gaps), strict=True))


def _marks(plan: Plan, rows: dict[Line, int], extents: dict[Line, list[float]]) -> dict[int, list[_Mark]]:
    marks = defaultdict(list)
    for vertex in plan.vertices:
        line = plan.hosts[vertex]
        when = min(max(vertex.number, extents[line][LEFT]), extents[line][RIGHT])
        marks[rows[line]].append(_Mark(when, 0, vertex, line))
    for rung in plan.single_rungs():
        start, end = rows[rung.host], rows[rung.other]
        step = 0 if rung.vertex.kind == "turn" else SLOPE if rung.side == RIGHT else -SLOPE
        for count in range(1, abs(end - start) + (rung.piece not in plan.crossovers)):
            row = start + count if end > start else start - count
            reached = rung.other if row == end else None
            marks[row].append(_Mark(rung.vertex.number, count * step, rung.vertex, reached, rung))
    return {row: sorted(found, key=lambda mark: mark[:2]) for row, found in marks.items()}


def _columns(plan: Plan, rows: dict[Line, int], marks: dict[int, list[_Mark]], roomy: bool) -> list[int]:
    pieces = [piece for line in plan.lines for piece in line.pieces]
    taut = {piece.ends for piece in pieces if _continues_slope(plan, rows, piece)}
    least: dict[tuple[int, int], int] = {}
    for before, after in (pair for row in marks.values() for pair in pairwise(row)):
        if before.vertex is not after.vertex:
            ends = {before.vertex.kind, after.vertex.kind} & {"boundary", "buffer", "turn"}
            room = _END_GAP if ends and before.line is not after.line else _GAP
            if before.line is after.line and (before.vertex, after.vertex) in taut:
                room = 0
            pair, needed = (before.vertex.number, after.vertex.number), before.offset + room - after.offset
            least[pair] = max(needed, least.get(pair, needed))
    gaps = [Gap(*pair, needed) for pair, needed in least.items()]
    count = len(plan.vertices)
    for piece in [*pieces, *sorted(plan.crossovers, key=lambda piece: piece.rank)]:
        left, right = (vertex.number for vertex in piece.ends)
        rise = abs(rows[plan.hosts[piece.ends[LEFT]]] - rows[plan.hosts[piece.ends[RIGHT]]])
        wanted = round(min(40 + (17 if roomy else 9) * math.sqrt(piece.metres), 640))
        if piece in plan.crossovers or piece.ends in taut:
            gaps.append(Gap(left, right, rise * SLOPE, _TAUT))
        elif piece.metres > LONGEST_CROSSOVER:
            gaps.append(Gap(left, right, wanted, 1))
        else:  # One more variable makes a spring, which costs as much too short as too long.
            gaps += [Gap(left, count, wanted, 1), Gap(right, count, 0, 1)]
            count += 1
    return solve(count, gaps)


def _continues_slope(plan: Plan, rows: dict[Line, int], piece: Piece) -> bool:
    """Whether a short piece slopes straight into a junction and out of its far side, as in a ladder or scissors."""

    def falls(vertex: Vertex, side: int) -> bool | None:
        rung = plan.rungs.get((vertex, side))
        return None if rung is None else (rows[rung.other] > rows[rung.host]) == (side == RIGHT)

    for side in (LEFT, RIGHT):
        start, vertex = piece.ends[1 - side], piece.ends[side]
        if piece.metres > LONGEST_CROSSOVER or start.tracks[1][side] is not piece or start.kind == "turn":
            continue
        if piece is not vertex.tracks[0][1 - side] or (onward := vertex.tracks[0][side]) is None:
            continue
        if vertex.kind == "switch":
            return falls(vertex, side) == falls(start, side)
        end = onward.ends[side]
        leaves = end.tracks[1][1 - side] is onward and end.kind != "turn" and onward.metres <= LONGEST_CROSSOVER
        return leaves and falls(end, 1 - side) == falls(start, side) != falls(vertex, side)
    return False


def _align_ends(marks: dict[int, list[_Mark]], columns: list[int]) -> None:
    """Ends that are near the drawing's left or right edge go all the way to it."""
    placed = [columns[mark.vertex.number] for row in marks.values() for mark in row]
    for index, edge in ((0, min(placed)), (-1, max(placed))):
        for vertex in (row[index].vertex for row in marks.values()):
            if abs(columns[vertex.number] - edge) <= _ALIGNED_WITHIN.get(vertex.kind, 0):
                columns[vertex.number] = edge


def _bridges(marks: dict[int, list[_Mark]], shapes: dict[Piece, list[complex]]) -> Iterator[list[float]]:
    for row, found in marks.items():
        level = ROW * row
        passing: list[Rung] = []
        line = None
        for mark in found:
            if mark.line is None and mark.rung:
                passing.append(mark.rung)
                continue
            for rung in passing if mark.line is line else ():
                shape = shapes[rung.piece] if rung.side == RIGHT else shapes[rung.piece][::-1]
                a, b = next((a, b) for a, b in pairwise(shape) if (a.imag - level) * (b.imag - level) <= 0)
                lean = (b.real - a.real) / (b.imag - a.imag)
                yield [round(a.real + lean * (level - a.imag), 1), level, round(lean, 3)]
            passing, line = [], mark.line
