"""Works out what kind of junction a set of track ends makes, from which of them a train can run between."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias

from interlock_fv.formats.places import Port
from interlock_fv.station.model import Kind, Setting

Pair: TypeAlias = tuple[Port, Port]
BOTH_CURVES = (Setting.A_TO_B, Setting.B_TO_A)


class Shape(NamedTuple):
    """`ports` are in the order of the junction's arms. `assumption` says what had to be decided, if anything."""

    kind: Kind
    ports: tuple[Port, ...]
    curves: tuple[Setting, ...] = ()
    assumption: str = ""


def shape_of(ports: Collection[Port], moves: Sequence[Pair]) -> Shape | str:
    """The junction, or why it is none. The first move becomes a switch's normal passage or a double slip's line a."""
    distinct = list({frozenset(move): move for move in moves}.values())
    uses = Counter(port for move in distinct for port in set(move))
    pattern = sorted(uses[port] for port in ports) if all(one != other for one, other in distinct) else []
    if pattern == [1, 1, 2]:
        trunk = max(uses, key=uses.__getitem__)
        return Shape(Kind.SWITCH, (trunk, *_reached(trunk, distinct)))
    if pattern == [1, 1, 1, 1]:
        return Shape(Kind.DIAMOND, (*distinct[0], *distinct[1]))
    if pattern == [1, 1, 2, 2]:
        a1, b2 = next(move for move in distinct if uses[move[0]] == uses[move[1]] == 2)
        (a2,), (b1,) = (_reached(port, distinct, but) for port, but in ((a1, b2), (b2, a1)))
        return Shape(Kind.SLIP, (a1, a2, b1, b2), (Setting.A_TO_B,))
    if pattern == [2, 2, 2, 2]:
        a1, a2 = distinct[0]
        (b2,), (b1,) = (_reached(port, distinct, but) for port, but in ((a1, a2), (a2, a1)))
        return Shape(Kind.SLIP, (a1, a2, b1, b2), BOTH_CURVES)
    if pattern == [1, 1, 1, 3]:
        return "it is a three-way switch, and only a switch with two legs is understood"
    return f"{len(ports)} track ends meet with {len(distinct)} moves between them, which is no switch, diamond or slip"


def _reached(port: Port, moves: Sequence[Pair], but: Port | None = None) -> list[Port]:
    return [other for move in moves if port in move for other in move if other not in (port, but)]
