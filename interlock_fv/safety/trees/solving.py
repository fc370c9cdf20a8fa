"""Turns each module of a fault tree into a decision diagram."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass

from interlock_fv.engine.circuits import Diagram, Operation, OutOfRoom, Room
from interlock_fv.safety.trees.model import FaultTree, Gate, Kind
from interlock_fv.safety.trees.modules import split
from interlock_fv.safety.trees.orders import as_written, depth_first, heaviest_first

# How many nodes are worth making before better orders are looked for.
_FEW_NODES, _MANY_NODES = 500, 400_000


@dataclass(frozen=True)
class Module:
    """`inputs` name the diagram's variables: basic events and earlier modules.

    Every module but the last is false while no event has happened: one that would be true stands for its own
    negation. So it can be used in a cut set just as an event is.
    """

    name: str
    inputs: list[str]
    diagram: Diagram
    monotone: bool


def solve(tree: FaultTree, room: Room) -> list[Module]:
    """The top's module is the last."""
    modules = []
    negated: set[str] = set()
    for part in split(tree):
        if part.top != tree.top and _true_at_rest(part, negated):
            negated.add(part.top)
        modules.append(_solved(part, negated, room))
    return modules


def _solved(part: FaultTree, negated: Collection[str], room: Room) -> Module:
    for orders, patience in _attempts(part):
        circuits = [_circuit(part, order, negated) for order in orders]
        with suppress(OutOfRoom):
            best, diagram = room.smallest(len(part.events), circuits, patience)
            monotone = all(step.kind not in (Kind.NOT, Kind.XOR) for step in circuits[best])
            return Module(part.top, orders[best], diagram, monotone)
    raise OutOfRoom


def _attempts(part: FaultTree) -> Iterator[tuple[list[list[str]], float]]:
    """Orders to race, and how many nodes each may make. An attempt takes about as long as preparing the next."""
    inputs = sum(len(gate.inputs) for gate in part.gates.values())
    patience = _FEW_NODES + len(part.events) * inputs // 25
    yield [as_written(part)] if patience < _MANY_NODES // 25 or len(part.gates) == 1 else depth_first(part), patience
    favourite = heaviest_first(part, focus=6)
    yield [favourite], _MANY_NODES
    yield [favourite, heaviest_first(part, focus=2), *depth_first(part)], math.inf


def _true_at_rest(part: FaultTree, true_inputs: Collection[str]) -> bool:
    values: dict[str, bool] = {}
    for name in part.upwards():
        gate = part.gates.get(name)
        values[name] = _holds(gate, sum(values[source] for source in gate.inputs)) if gate else name in true_inputs
    return values[part.top]


def _holds(gate: Gate, count: int) -> bool:
    if gate.kind in (Kind.NOT, Kind.XOR):
        return count % 2 == (gate.kind == Kind.XOR)
    return count >= {Kind.AND: len(gate.inputs), Kind.OR: 1}.get(gate.kind, gate.least)


def _circuit(part: FaultTree, order: list[str], negated: Collection[str]) -> list[Operation]:
    numbers = {name: number for number, name in enumerate(order)}
    steps = []
    for name in part.upwards():
        if gate := part.gates.get(name):
            steps.append(Operation(gate.kind, [numbers[source] for source in gate.inputs], gate.least))
            numbers[name] = len(order) + len(steps) - 1
        if name in negated:
            steps.append(Operation(Kind.NOT, [numbers[name]]))
            numbers[name] = len(order) + len(steps) - 1
    return steps
