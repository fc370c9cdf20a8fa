"""Decides which of the two tracks at each diamond and slip stays level, by trying a few rules and keeping the best."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlock_fv.report.schematic.lines import chain, straight_on
from interlock_fv.report.schematic.placing import Placed, place
from interlock_fv.report.schematic.runs import LEFT, RIGHT, Part, Piece, Vertex
from interlock_fv.report.schematic.stacking import stack

# Beyond so many vertices, only the first rule is tried.
_MOST_TO_COMPARE = 400
_MOST_REPAIRS = 4

Choice = dict[Vertex, Piece | None]


def arrange(part: Part, roomy: bool) -> Placed:
    choices = _choices(part)
    if len(choices) > 1 and len(part.vertices) <= _MOST_TO_COMPARE:
        choices.sort(key=lambda choice: _attempt(part, choice, set(), roomy, thorough=False).sprawl)
    level_pieces: set[Piece] = set()
    placed = _attempt(part, choices[0], level_pieces, roomy, thorough=True)
    for _ in range(_MOST_REPAIRS):
        if not placed.awkward:
            break
        level_pieces |= placed.awkward
        placed = _attempt(part, choices[0], level_pieces, roomy, thorough=True)
    return placed


def _attempt(part: Part, choice: Choice, level_pieces: set[Piece], roomy: bool, thorough: bool) -> Placed:
    for vertex, level in choice.items():
        if vertex.tracks[0][LEFT] is not level:
            vertex.tracks.reverse()
    plan = chain(part, level_pieces)
    return place(plan, stack(plan, thorough), roomy)


def _choices(part: Part) -> list[Choice]:
    """For each diamond and slip, the piece on the left of the track that stays level."""
    crossed = [vertex for vertex in part.vertices if all(vertex.tracks[1])]
    chains = {piece: pieces for pieces in straight_on(part.vertices, across=True) for piece in pieces}
    found: list[Choice] = []
    for merit in _rules(chains):
        choice = {v: max((left for left, _ in v.tracks if left), key=merit) for v in crossed}
        if choice not in found:
            found.append(dict(choice))
    return found


def _rules(chains: dict[Piece, list[Piece]]) -> Iterator[Callable[[Piece], float]]:
    def metres(piece: Piece) -> float:
        return sum(other.metres for other in chains[piece])

    def crossings(piece: Piece) -> int:
        return sum(all(other.ends[RIGHT].tracks[1]) for other in chains[piece])

    def turning(piece: Piece) -> float:
        courses = [left.course for left, _ in piece.ends[RIGHT].tracks if left and len(left.course) > 1]
        mean = sum(course[-1] - course[-2] for course in courses)
        return ((piece.course[-1] - piece.course[-2]) * mean.conjugate()).imag if len(courses) == 2 else metres(piece)

    yield lambda piece: metres(piece) / crossings(piece)
    yield metres
    yield lambda piece: metres(piece) / crossings(piece) ** 3
    yield turning
    yield lambda piece: -turning(piece)
