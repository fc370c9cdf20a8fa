"""Chains straight legs into lines, finds the rungs that join them, and orders everything along the mileage.

------+-----------+------    a line is level from end to end
       \\           \\         a rung is a crossover, or the slope at which a line leaves another
--------+---        `----
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from interlock_fv.report.schematic.runs import LEFT, RIGHT, Part, Piece, Vertex
from interlock_fv.report.schematic.simplex import Gap, solve

# Anything longer is a track in its own right, and gets a row.
LONGEST_CROSSOVER = 250
FREE_ENDS = ("boundary", "buffer")
_LARGE = 200


@dataclass(eq=False)
class Line:
    number: int
    pieces: list[Piece]

    def end(self, side: int) -> Vertex:
        return self.pieces[-side].ends[side]

    def is_free(self, side: int) -> bool:
        """Whether the line ends there at a boundary or buffer stop."""
        return self.end(side).kind in FREE_ENDS


class Rung(NamedTuple):
    """`piece` leaves the line `host` at `vertex`, on that `side` of it, and slopes to the line `other`."""

    vertex: Vertex
    side: int
    piece: Piece
    host: Line
    other: Line


@dataclass(frozen=True)
class Plan:
    """`vertices` are in order from left to right, and numbered so. A crossover has a rung at each of its ends."""

    vertices: list[Vertex]
    lines: list[Line]
    hosts: dict[Vertex, Line]
    crossovers: set[Piece]
    rungs: dict[tuple[Vertex, int], Rung]

    def single_rungs(self) -> Iterator[Rung]:
        """Each crossover only from its left end."""
        return (rung for rung in self.rungs.values() if rung.side == RIGHT or rung.piece not in self.crossovers)


def chain(part: Part, level_pieces: Collection[Piece] = ()) -> Plan:
    """`level_pieces` get a row of their own even if they are short enough for a crossover."""
    for number, vertex in enumerate(part.vertices):
        vertex.number = number
    chains = list(straight_on(part.vertices, across=False))
    on = {vertex: pieces[0] for pieces in chains for piece in pieces for vertex in _level_ends(piece)}
    crossovers = {pieces[0] for pieces in chains if _is_crossover(pieces, on) and pieces[0] not in level_pieces}
    for vertex in part.vertices:
        left, right = vertex.tracks[1]
        if left in crossovers and right in crossovers and on[left.ends[LEFT]] is on[right.ends[RIGHT]]:
            crossovers.remove(left)  # it leaves a line and comes back to it, so it cannot be one slope
    level = sorted((pieces for pieces in chains if pieces[0] not in crossovers), key=lambda p: min(x.rank for x in p))
    lines = [Line(number, pieces) for number, pieces in enumerate(level)]
    line_of = {piece: line for line in lines for piece in line.pieces}
    hosts = {vertex: line_of[first] for vertex, first in on.items()}
    vertices = _by_mileage(part.vertices, [piece for pieces in chains for piece in pieces], crossovers)
    rungs = {
        (vertex, side): Rung(vertex, side, piece, hosts[vertex], line_of.get(piece) or hosts[piece.ends[side]])
        for vertex in vertices
        for side, piece in enumerate(vertex.tracks[1])
        if piece
    }
    return Plan(vertices, lines, hosts, crossovers, rungs)


def _level_ends(piece: Piece) -> list[Vertex]:
    return [vertex for vertex in piece.ends if piece in vertex.tracks[0]]


def _is_crossover(pieces: list[Piece], on: dict[Vertex, Piece]) -> bool:
    piece = pieces[0]
    left, right = piece.ends
    sloping = not _level_ends(piece) and "turn" not in (left.kind, right.kind)
    return sloping and piece.metres <= LONGEST_CROSSOVER and on[left] is not on[right]


def straight_on(vertices: list[Vertex], across: bool) -> Iterator[list[Piece]]:
    """Pieces that follow each other straight on; with `across`, also on the second track of a diamond or slip."""
    following = {}
    for vertex in vertices:
        for left, right in vertex.tracks[: 1 + across]:
            if left and right:
                following[left] = right
    continuing = set(following.values())
    for piece in (track[RIGHT] for vertex in vertices for track in vertex.tracks):
        if piece and piece not in continuing:
            pieces = [piece]
            while pieces[-1] in following:
                pieces.append(following[pieces[-1]])
            yield pieces


def _by_mileage(vertices: list[Vertex], pieces: list[Piece], crossovers: set[Piece]) -> list[Vertex]:
    """A crossover counts as having no length, so that little comes between its two ends.

    In a large layout so does a dead end: hundreds of sidings then share a few rows, instead of fanning out.
    """
    gaps = []
    for piece in pieces:
        is_stub = len(vertices) > _LARGE and any(vertex.kind in FREE_ENDS for vertex in piece.ends)
        least, weight = (1, 20) if piece in crossovers or is_stub else (round(min(piece.metres, 1e6)) + 5, 1)
        gaps.append(Gap(piece.ends[LEFT].number, piece.ends[RIGHT].number, least, weight))
    mileage = solve(len(vertices), gaps)
    ordered = sorted(vertices, key=lambda vertex: mileage[vertex.number])
    for number, vertex in enumerate(ordered):
        vertex.number = number
    return ordered
