"""Turns each module of a fault tree into a decision diagram."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from interlock_fv.engine.circuits import Diagram, Operation, Room
from interlock_fv.safety.trees.model import FaultTree, Gate, Kind
from interlock_fv.safety.trees.modules import split

_FEW_EVENTS = 10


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
        orders = _orders(part)
        circuits = [_circuit(part, order, negated) for order in orders]
        best, diagram = room.smallest(len(part.events), circuits)
        monotone = all(step.kind not in (Kind.NOT, Kind.XOR) for step in circuits[best])
        modules.append(Module(part.top, orders[best], diagram, monotone))
    return modules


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


def _orders(part: FaultTree) -> list[list[str]]:
    """The events as depth-first walks meet them, taking first the largest, the most shared or the smallest input."""
    names = part.upwards()
    if len(part.events) <= _FEW_EVENTS or len(part.gates) == 1:
        return [[name for name in names if name in part.events]]
    users = Counter(source for gate in part.gates.values() for source in gate.inputs)
    size: dict[str, int] = {}
    for name in names:
        size[name] = sum(size[source] for source in part.gates[name].inputs) if name in part.gates else 1

    def walk(key: Callable[[str], int]) -> list[str]:
        gates = {name: replace(gate, inputs=tuple(sorted(gate.inputs, key=key))) for name, gate in part.gates.items()}
        return [name for name in replace(part, gates=gates).upwards() if name in part.events]

    return [walk(lambda name: -size[name]), walk(lambda name: -users[name]), walk(lambda name: size[name])]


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
