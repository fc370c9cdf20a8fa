"""Orders of a fault tree's events, on which the size of its decision diagram depends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from interlock_fv.safety.trees.model import FaultTree


def as_written(tree: FaultTree) -> list[str]:
    """As a depth-first walk meets them."""
    return [name for name in tree.upwards() if name in tree.events]


def depth_first(tree: FaultTree) -> list[list[str]]:
    """As walks meet them that take first the largest, the most shared or the smallest input of each gate."""
    users = Counter(source for gate in tree.gates.values() for source in gate.inputs)
    size: dict[str, int] = {}
    for name in tree.upwards():
        size[name] = sum(size[source] for source in tree.gates[name].inputs) if name in tree.gates else 1

    def walk(key: Callable[[str], int]) -> list[str]:
        gates = {name: gate.over(sorted(gate.inputs, key=key)) for name, gate in tree.gates.items()}
        return as_written(FaultTree(tree.top, gates, tree.events))

    return [walk(lambda name: -size[name]), walk(lambda name: -users[name]), walk(lambda name: size[name])]


def heaviest_first(tree: FaultTree, focus: int) -> list[str]:
    """A weight flows down from the top, and the event that gets most of it is placed and taken out, again and again.

    That is Minato's method, but for one thing. A diagram has to remember each gate that is begun and not finished, so
    a gate draws more weight the fewer of its events are left, by the power `focus`. It takes events * inputs steps.
    """
    names = tree.upwards()
    numbers = {name: number for number, name in enumerate(names)}
    below = [1 << number for number in range(len(names))]  # The events under each, as bits.
    gates = []
    for number, name in enumerate(names):
        if gate := tree.gates.get(name):
            inputs = [numbers[source] for source in gate.inputs]
            below[number] = 0
            for source in inputs:
                below[number] |= below[source]
            gates.append((number, inputs, below[number].bit_count()))
    gates.reverse()

    waiting, waiting_bits = [numbers[name] for name in names if name in tree.events], below[-1]
    pull = [1.0] * len(names)
    order = []
    while waiting:
        for number, _, events in gates:
            left = (below[number] & waiting_bits).bit_count()
            pull[number] = (events / left) ** focus if left else 0.0
        gates = [gate for gate in gates if pull[gate[0]]]
        weight = [0.0] * (len(names) - 1) + [1.0]
        for number, inputs, _ in gates:
            share = weight[number] / sum([pull[source] for source in inputs])
            for source in inputs:
                weight[source] += share * pull[source]
        heaviest = max(waiting, key=weight.__getitem__)
        order.append(names[heaviest])
        waiting.remove(heaviest)
        waiting_bits ^= below[heaviest]
        pull[heaviest] = 0.0
    return order
