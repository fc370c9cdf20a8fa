"""Counts a fault tree's minimal cut sets without listing them, and finds the leading ones."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import TypeAlias

from interlock_fv.engine.circuits import Diagram, Room
from interlock_fv.engine.families import minimal_solutions
from interlock_fv.safety.trees.results import COUNTED_ORDERS, CutSet, CutSets
from interlock_fv.safety.trees.solving import Module

# Nodes still to be walked, each with its module, as a linked list.
_Pending: TypeAlias = "tuple[str, int, _Pending] | None"
_IMPOSSIBLE = 1e6  # The cost of an event of probability 0: above any other, yet finite.


def cut_sets(modules: Sequence[Module], events: Mapping[str, float | None], leading: int, room: Room) -> CutSets:
    families = [replace(module, diagram=_minimal(module, room)) for module in modules]
    total = _weighed(families, dict.fromkeys(events, 1), -1)
    # With each event weighing 2^bits, the sum is a number whose digits in that base count the sets of each order.
    bits = total.bit_length() + 1
    packed = _weighed(families, dict.fromkeys(events, 1 << bits), (1 << bits * (COUNTED_ORDERS + 1)) - 1)
    digits = {order: (packed >> bits * order) % (1 << bits) for order in range(COUNTED_ORDERS + 1)}
    known = {name: value for name, value in events.items() if value is not None}
    is_rated = len(known) == len(events)
    costs = {name: -math.log(value) if value else _IMPOSSIBLE for name, value in known.items()}
    found = [
        CutSet(names, math.prod((known[name] for name in names), start=1.0) if is_rated else None)
        for names in islice(_cheapest(families, costs if is_rated else dict.fromkeys(events, 1.0)), leading)
    ]
    found.sort(key=lambda one: (-float(f"{one.probability or 0:.12e}"), len(one.events), one.events))
    return CutSets(total, {order: number for order, number in digits.items() if number}, tuple(found))


def _minimal(module: Module, room: Room) -> Diagram:
    if module.monotone:
        return room.minimal_solutions(len(module.inputs), module.diagram)
    return minimal_solutions(module.diagram)


def _weighed(families: Sequence[Module], weights: dict[str, int], mask: int) -> int:
    """The bits in `mask` of the sum, over the sets, of the product of their events' weights."""
    for family in families:
        inputs, sums = [weights[name] for name in family.inputs], [0, 1]
        for variable, high, low in family.diagram.nodes:
            sums.append((inputs[variable] * sums[high] + sums[low]) & mask)
        weights[family.name] = sums[family.diagram.root]
    return weights[families[-1].name]


def _cheapest(families: Sequence[Module], costs: dict[str, float]) -> Iterator[tuple[str, ...]]:
    """The sets by rising cost. Each is completed by the best choices, and every other choice on the way is queued."""
    by_name = {family.name: family for family in families}
    best: dict[str, list[float]] = {}
    for family in families:
        inputs, least = [costs[name] for name in family.inputs], [math.inf, 0.0]
        for variable, high, low in family.diagram.nodes:
            least.append(min(inputs[variable] + least[high], least[low]))
        best[family.name], costs[family.name] = least, least[family.diagram.root]
    top, turn = families[-1], count()
    queue: list[tuple[float, int, tuple[str, ...], _Pending]] = [
        (costs[top.name], next(turn), (), (top.name, top.diagram.root, None))
    ]
    while queue and queue[0][0] < math.inf:
        cost, _, chosen, pending = heapq.heappop(queue)
        while pending:
            name, node, pending = pending
            if node == 1:
                continue
            variable, high, low = by_name[name].diagram.nodes[node - 2]
            source = by_name[name].inputs[variable]
            rest: _Pending = (name, high, pending)
            taken: tuple[tuple[str, ...], _Pending] = ((*chosen, source), rest)
            if source in by_name:
                taken = chosen, (source, by_name[source].diagram.root, rest)
            left: tuple[tuple[str, ...], _Pending] = chosen, (name, low, pending)
            extra = costs[source] + best[name][high] - best[name][low]
            (chosen, pending), other = (taken, left) if extra < 0 else (left, taken)
            if abs(extra) < math.inf:
                heapq.heappush(queue, (cost + abs(extra), next(turn), *other))
        yield tuple(sorted(chosen))
