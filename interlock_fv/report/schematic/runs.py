"""Reduces a layout to runs of plain track between junctions and ends, cut into pieces that go from left to right.

A run that cannot, as in a reversing loop or an oval, is cut at one or two turns:

    ---+-------.          .----+----.
        `------'          `---------'
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

LEFT, RIGHT = 0, 1
# For each arm: which of the node's two tracks it belongs to, and which side it is on unless the node is mirrored.
_PORTS = {"trunk": (0, LEFT), "normal": (0, RIGHT), "reverse": (1, RIGHT)}
_PORTS |= {"a1": (0, LEFT), "a2": (0, RIGHT), "b1": (1, LEFT), "b2": (1, RIGHT)}


class Stretch(NamedTuple):
    edge: str
    forward: bool
    metres: float


class Port(NamedTuple):
    """Where a run meets a node. The node's points and zones lie within `reach` metres; `leg` is false on a trunk."""

    node: str
    track: int
    side: int
    reach: float = 0
    leg: bool = False


@dataclass(eq=False)
class Vertex:
    """A junction, end or turn. `tracks[0]` goes straight through and `tracks[1]` branches; each is [left, right]."""

    kind: str
    tracks: list[list[Piece | None]] = field(default_factory=lambda: [[None, None], [None, None]])
    number: int = 0


@dataclass(eq=False)
class Piece:
    """`ends` are [left, right]. `course` is where it lies on the ground, as far as that is known, from the left."""

    ends: tuple[Vertex, Vertex]
    metres: float
    rank: int
    course: list[complex]


@dataclass(eq=False)
class Run:
    """`rank` is the place in the file of its first edge. `pieces` say whether the run goes rightwards along each."""

    ports: tuple[Port, Port]
    stretches: list[Stretch]
    rank: int
    course: list[complex]
    pieces: list[tuple[Piece, bool]] = field(default_factory=list)

    @property
    def metres(self) -> float:
        return sum(stretch.metres for stretch in self.stretches)


class Part(NamedTuple):
    """Connected track."""

    vertices: list[Vertex]
    runs: list[Run]


def parts(layout: dict[str, Any]) -> Iterator[Part]:
    """The longest first."""
    runs = sorted(_runs(layout), key=lambda run: run.rank)
    kinds = dict.fromkeys(layout["buffer_stops"], "buffer") | {j["name"]: j["kind"] for j in layout["junctions"]}
    connected = _Mirrors()
    for run in runs:
        connected.tie((run.ports[0].node, 0), (run.ports[1].node, 0), False)
    groups = defaultdict(list)
    for run in runs:
        groups[connected.find((run.ports[0].node, 0))[0]].append(run)
    for group in sorted(groups.values(), key=lambda group: -sum(run.metres for run in group)):
        yield _cut(group, kinds)


def _runs(layout: dict[str, Any]) -> Iterator[Run]:
    edges = {edge["name"]: edge for edge in layout["edges"]}
    ranks = {name: rank for rank, name in enumerate(edges)}
    places = {node: complex(*map(as_float, place)) for node, place in layout["coordinates"].items()}
    leaving = defaultdict(list)
    for name, edge in edges.items():
        leaving[edge["from"]].append((name, True))
        leaving[edge["to"]].append((name, False))
    ports = {ways[0]: Port(node, 0, RIGHT) for node, ways in leaving.items() if len(ways) == 1}
    for junction in layout["junctions"]:
        for arm in junction["arms"]:
            reach = max(as_float(arm[key] or "0") for key in ("obstruction", "blade", "fouling"))
            port = Port(junction["name"], *_PORTS[arm["name"]], reach, arm["name"] != "trunk")
            ports[arm["edge"], arm["forward"]] = port
    done: set[str] = set()
    for first in [*ports, *((name, True) for name in edges)]:
        if first[0] in done:
            continue
        node = edges[first[0]]["from" if first[1] else "to"]
        if first not in ports:  # a ring of plain joints
            ports |= {way: Port(node, 0, RIGHT if way == first else LEFT) for way in leaving[node]}
        (name, forward), stretches, nodes = first, [], [node]
        while True:
            done.add(name)
            stretches.append(Stretch(name, forward, as_float(edges[name]["length"])))
            nodes.append(edges[name]["to" if forward else "from"])
            if (back := (name, not forward)) in ports:
                break
            name, forward = next(way for way in leaving[nodes[-1]] if way != back)
        rank = min(ranks[stretch.edge] for stretch in stretches)
        yield Run((ports[first], ports[back]), stretches, rank, [places[node] for node in nodes if node in places])


def as_float(text: str) -> float:
    return float(Fraction(text) if "/" in text else text)


class _Mirrors:
    """Union-find that also knows whether two members are mirrored relative to each other."""

    def __init__(self) -> None:
        self._above: dict[tuple[str, int], tuple[tuple[str, int], bool]] = {}

    def find(self, member: tuple[str, int]) -> tuple[tuple[str, int], bool]:
        path, mirrored = [], False
        while member in self._above:
            path.append((member, mirrored))
            member, flip = self._above[member]
            mirrored ^= flip
        self._above |= {passed: (member, mirrored ^ so_far) for passed, so_far in path}
        return member, mirrored

    def tie(self, one: tuple[str, int], other: tuple[str, int], mirrored: bool) -> None:
        """Has no effect if they are already tied, either way."""
        (root, flip), (other_root, other_flip) = self.find(one), self.find(other)
        if root != other_root:
            self._above[other_root] = root, flip ^ other_flip ^ mirrored


def _sides(runs: list[Run], kinds: dict[str, str]) -> dict[Port, int]:
    """Short runs choose first, so that any turn falls on a long one. A diamond's lines can be mirrored separately."""

    def member(port: Port) -> tuple[str, int]:
        return port.node, port.track if kinds.get(port.node) == "diamond" else 0

    mirrors = _Mirrors()
    for one, other in (run.ports for run in sorted(runs, key=lambda run: run.metres)):
        mirrors.tie(member(one), member(other), one.side == other.side)
    ports = [port for run in runs for port in run.ports]
    for port in ports:
        mirrors.tie((port.node, 0), member(port), False)
    sides = {port: port.side ^ mirrors.find(member(port))[1] for port in ports}
    # West is on the left. Without coordinates, most edges are to run from left to right as they were written.
    eastward = written = 0.0
    for run in runs:
        sign = sides[run.ports[0]] - sides[run.ports[1]]
        eastward += sign * (run.course[-1] - run.course[0]).real if run.course else 0
        written += sign * sum(1 if stretch.forward else -1 for stretch in run.stretches)
    return {port: side ^ ((eastward or written) < 0) for port, side in sides.items()}


def _returning(runs: list[Run], sides: dict[Port, int]) -> set[Run]:
    """The longest run of each circuit, which has to come back from right to left."""
    found: set[Run] = set()
    while True:
        between = defaultdict(list)
        sorter: TopologicalSorter[str] = TopologicalSorter()
        for run in runs:
            right, left = sorted(run.ports, key=sides.__getitem__)
            if sides[left] != sides[right] and run not in found:
                between[left.node, right.node].append(run)
                sorter.add(right.node, left.node)
        try:
            sorter.prepare()
        except CycleError as error:
            nodes = error.args[1]
            steps = [between[pair] for pair in pairwise(nodes)]
            worst = max(steps, key=_awkwardness)
            found.update(worst)
        else:
            return found


def _awkwardness(parallel: list[Run]) -> float:
    """A run is the better to turn on, the longer it is, the more it bends, and the fewer lie beside it."""
    run = parallel[0]
    direct = abs(run.course[-1] - run.course[0]) if run.course else 0
    return (run.metres - 0.95 * min(direct, run.metres)) / len(parallel) ** 2


def _cut(runs: list[Run], kinds: dict[str, str]) -> Part:
    sides = _sides(runs, kinds)
    returning = _returning(runs, sides)
    at = {port.node: Vertex(kinds.get(port.node, "boundary")) for run in runs for port in run.ports}
    vertices = list(at.values())
    for run in runs:
        first, last = run.ports
        turns = [Vertex("turn") for _ in range(2 if run in returning else sides[first] == sides[last])]
        vertices += turns
        stops = [at[first.node], *turns, at[last.node]]
        shares = ([1.0], [0.5, 0.5], [0.1, 0.8, 0.1])[len(turns)]
        rightwards = sides[first] == RIGHT
        for number, share in enumerate(shares):
            step, size = 1 if rightwards else -1, len(run.course)
            course = run.course[int(size * sum(shares[:number])) : round(size * sum(shares[: number + 1]))]
            start, end = stops[number : number + 2]
            piece = Piece((start, end) if rightwards else (end, start), run.metres * share, run.rank, course[::step])
            start.tracks[1 if number else first.track][rightwards] = piece
            end.tracks[0 if number < len(turns) else last.track][not rightwards] = piece
            run.pieces.append((piece, rightwards))
            rightwards = not rightwards
    return Part(vertices, runs)
