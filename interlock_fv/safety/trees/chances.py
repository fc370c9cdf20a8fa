"""The probability of a fault tree's top, and how it depends on each event.

Probabilities are only added and multiplied, and that of "false" is carried beside that of "true", so a very small
result loses no digits and one that is exactly 0 stays so.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from interlock_fv.safety.trees.results import Importance
from interlock_fv.safety.trees.solving import Module


class Chance(NamedTuple):
    true: float
    false: float


class _Effect(NamedTuple):
    """The top's probability given that something is true, given that it is false, and the difference."""

    when_true: float
    when_false: float
    slope: float


def chances(modules: Sequence[Module], probabilities: Mapping[str, float]) -> dict[str, Chance]:
    """Of each event and each module."""
    found = {name: Chance(value, 1 - value) for name, value in probabilities.items()}
    for module in modules:
        ends = [0.0, 1.0], [1.0, 0.0]
        found[module.name] = Chance(*(min(1.0, _expected(module, found, end)[module.diagram.root]) for end in ends))
    return found


def importance(modules: Sequence[Module], known: Mapping[str, Chance]) -> tuple[Importance, ...]:
    """For every event, the most critical first."""
    effects = {modules[-1].name: _Effect(1.0, 0.0, 1.0)}
    for module in reversed(modules):
        effects.update(zip(module.inputs, _effects(module, known, effects.pop(module.name)), strict=True))
    top = known[modules[-1].name].true
    found = [_measures(name, known[name].true, top, effect) for name, effect in effects.items()]
    return tuple(sorted(found, key=lambda one: (-float(f"{one.criticality or 0:.9e}"), one.event)))


def _measures(name: str, own: float, top: float, effect: _Effect) -> Importance:
    def ratio(above: float, below: float) -> float | None:
        return above / below if below and abs(above / below) < float("inf") else None

    return Importance(
        name,
        own,
        birnbaum=effect.slope,
        criticality=ratio(own * effect.slope, top),
        diagnosis=ratio(own * effect.when_true, top),
        achievement_worth=ratio(effect.when_true, top),
        reduction_worth=ratio(top, effect.when_false),
    )


def _expected(module: Module, known: Mapping[str, Chance], ends: Sequence[float]) -> list[float]:
    """For each node, the mean of the end that is reached from it."""
    inputs = [known[name] for name in module.inputs]
    values = list(ends)
    for variable, high, low in module.diagram.nodes:
        true, false = inputs[variable]
        values.append(true * values[high] + false * values[low])
    return values


def _effects(module: Module, known: Mapping[str, Chance], outer: _Effect) -> Iterator[_Effect]:
    """Of each input, from that of the module. A path either tests an input, or passes over it on a longer edge."""
    nodes, root, count = module.diagram.nodes, module.diagram.root, len(module.inputs)
    inputs = [known[name] for name in module.inputs]
    own = _expected(module, known, [0.0, 1.0])
    top = _expected(module, known, [outer.when_false, outer.when_true])
    levels = [count, count, *(node[0] for node in nodes)]
    reach = [0.0] * len(levels)
    reach[root] = 1.0
    when_true, when_false, slope = [0.0] * count, [0.0] * count, [0.0] * count
    passing: list[dict[int, float]] = [defaultdict(float) for _ in range(count + 1)]
    passing[0][levels[root]] = top[root]
    for number in range(len(levels) - 1, 1, -1):
        variable, high, low = nodes[number - 2]
        here, (true, false), below = reach[number], inputs[variable], passing[variable + 1]
        reach[high] += here * true
        reach[low] += here * false
        when_true[variable] += here * top[high]
        when_false[variable] += here * top[low]
        slope[variable] += here * (own[high] - own[low])
        below[levels[high]] += here * true * top[high]
        below[levels[low]] += here * false * top[low]
    open_edges: dict[int, float] = defaultdict(float)
    for variable in range(count):
        for end, share in passing[variable].items():
            open_edges[end] += share
        open_edges.pop(variable, None)
        passed = sum(open_edges.values())
        yield _Effect(when_true[variable] + passed, when_false[variable] + passed, slope[variable] * outer.slope)
