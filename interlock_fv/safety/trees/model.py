"""A fault tree: gates over independent basic events."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

MISSION_HOURS = 8760.0


class Kind(StrEnum):
    """The values are Open-PSA's names. `XOR` is true when an odd number of its inputs are."""

    AND = "and"
    OR = "or"
    NOT = "not"
    XOR = "xor"
    AT_LEAST = "atleast"


@dataclass(frozen=True)
class Gate:
    """`inputs` name gates or events. With none, `AND` is always true and `OR` never: that is a house event."""

    kind: Kind
    inputs: tuple[str, ...]
    label: str = ""
    least: int = 0

    def over(self, inputs: Iterable[str]) -> Gate:
        """The same gate with other inputs."""
        return Gate(self.kind, tuple(inputs), self.label, self.least)


@dataclass(frozen=True)
class Event:
    """`probability` is None where nobody has given one."""

    probability: float | None = None
    label: str = ""


@dataclass(frozen=True)
class FaultTree:
    """`top` names a gate. No gate has an event's name, and none is its own input, however indirectly."""

    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, Event]

    def upwards(self) -> list[str]:
        """The gates and events under the top, each once and after all of its inputs, from left to right."""
        found: list[str] = []
        seen = {self.top}
        stack = [(self.top, iter(self.gates[self.top].inputs))]
        while stack:
            for name in stack[-1][1]:
                if name not in seen:
                    seen.add(name)
                    if name in self.gates:
                        stack.append((name, iter(self.gates[name].inputs)))
                        break
                    found.append(name)
            else:
                found.append(stack.pop()[0])
        return found

    def trimmed(self) -> FaultTree:
        """Without what the top does not depend on."""
        names = self.upwards()
        gates = {name: self.gates[name] for name in reversed(names) if name in self.gates}
        return FaultTree(self.top, gates, {name: self.events[name] for name in names if name in self.events})


def constant(value: bool) -> Gate:
    return Gate(Kind.AND if value else Kind.OR, ())


def from_cut_sets(top: str, label: str, cut_sets: Iterable[Iterable[str]], events: Mapping[str, Event]) -> FaultTree:
    """The tree whose top happens when all the events of any one set do."""
    if top in events:
        raise ValueError(f"{top} names both the top and an event")
    gates: dict[str, Gate] = {}
    inputs = []
    for number, members in enumerate(dict.fromkeys(tuple(sorted(set(names))) for names in cut_sets), 1):
        if len(members) == 1:
            inputs.append(members[0])
            continue
        name = f"{top}-{number}"
        while name in events:
            name += "_"
        gates[name] = Gate(Kind.AND, members)
        inputs.append(name)
    return FaultTree(top, gates | {top: Gate(Kind.OR, tuple(inputs), label)}, events).trimmed()
