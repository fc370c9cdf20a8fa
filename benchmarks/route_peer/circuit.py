"""A sequential circuit in which one guarded event happens on each clock, and its AIGER file. It knows no railways."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

# A literal, as in AIGER: twice the number of a node, and one more for its negation.
Bit: TypeAlias = int
FALSE, TRUE = 0, 1
# The latches that are on. All are off at first.
State: TypeAlias = frozenset[Bit]


def no(bit: Bit) -> Bit:
    return bit ^ 1


def off(*latches: Bit) -> dict[Bit, Bit]:
    return dict.fromkeys(latches, FALSE)


class Event(NamedTuple):
    """`effects` gives latches their next values, all read from the state before."""

    rule: str
    args: Mapping[str, Any]
    guard: Bit
    effects: Mapping[Bit, Bit]


class Circuit:
    """The inputs spell the number of an event. If there is none, or its guard is false, nothing happens."""

    def __init__(self) -> None:
        self.events: list[Event] = []
        self.latches: list[Bit] = []
        self._nodes = 0
        self._gates: dict[Bit, tuple[Bit, Bit]] = {}
        self._shared: dict[tuple[Bit, Bit], Bit] = {}

    def latch(self) -> Bit:
        self.latches.append(self._node())
        return self.latches[-1]

    def all(self, *bits: Bit) -> Bit:
        needed = sorted(set(bits) - {TRUE})
        if FALSE in needed:
            return FALSE
        if len(needed) < 2:
            return needed[0] if needed else TRUE
        pair = self.all(*needed[: len(needed) // 2]), self.all(*needed[len(needed) // 2 :])
        if pair not in self._shared:
            self._shared[pair] = self._node()
            self._gates[self._shared[pair]] = pair
        return self._shared[pair]

    def none(self, bits: Iterable[Bit]) -> Bit:
        return self.all(*map(no, bits))

    def any(self, bits: Iterable[Bit]) -> Bit:
        return no(self.none(bits))

    def event(self, rule: str, args: Mapping[str, Any], guard: Bit, effects: Mapping[Bit, Bit]) -> None:
        if guard != FALSE:
            self.events.append(Event(rule, args, guard, effects))

    def value(self, bit: Bit, state: State) -> bool:
        node = bit & ~1
        is_on = all(self.value(part, state) for part in self._gates[node]) if node in self._gates else node in state
        return is_on != bool(bit & 1)

    def follow(self, events: Iterable[Event]) -> tuple[list[Event], State]:
        """Those of the events that can happen in their turn, and the state after them."""
        taken, state = [], State()
        for event in events:
            if self.value(event.guard, state):
                taken.append(event)
                raised = {latch for latch, bit in event.effects.items() if self.value(bit, state)}
                state = state.difference(event.effects) | raised
        return taken, state

    def chosen(self, inputs: Iterable[str]) -> list[Event]:
        """The events that some clocks' inputs ask for. Each is a row of 0 and 1, the first input first."""
        numbers = (int(row[::-1], 2) for row in inputs)
        return [self.events[number] for number in numbers if number < len(self.events)]

    def aiger(self, outputs: Collection[Bit]) -> bytes:
        """The binary format, which is the one that ABC reads."""
        inputs = [self._node() for _ in range(len(self.events).bit_length())]
        following = self._next_state(inputs)
        gates = self._cone([*following, *outputs])
        numbers = {node: 2 * number for number, node in enumerate([FALSE, *inputs, *self.latches, *gates])}

        def written(bit: Bit) -> int:
            return numbers[bit & ~1] | bit & 1

        header = f"aig {len(numbers) - 1} {len(inputs)} {len(self.latches)} {len(outputs)} {len(gates)}\n"
        data = bytearray((header + "".join(f"{written(bit)}\n" for bit in (*following, *outputs))).encode())
        for gate in gates:
            low, high = sorted(map(written, self._gates[gate]))
            data += _seven_bits(written(gate) - high) + _seven_bits(high - low)
        return bytes(data)

    def _node(self) -> Bit:
        self._nodes += 1
        return 2 * self._nodes

    def _next_state(self, inputs: Sequence[Bit]) -> list[Bit]:
        writes: dict[Bit, list[tuple[Bit, Bit]]] = defaultdict(list)
        for number, event in enumerate(self.events):
            is_chosen = self.all(*(bit if number >> place & 1 else no(bit) for place, bit in enumerate(inputs)))
            happens = self.all(is_chosen, event.guard)
            for latch, bit in event.effects.items():
                writes[latch].append((happens, bit))
        following = []
        for latch in self.latches:
            kept = self.all(latch, self.none(happens for happens, bit in writes[latch] if bit != TRUE))
            following.append(self.any([kept, *(self.all(happens, bit) for happens, bit in writes[latch])]))
        return following

    def _cone(self, bits: Iterable[Bit]) -> list[Bit]:
        """The gates that these bits depend on, each after its parts."""
        found, pending = set(), list(bits)
        while pending:
            node = pending.pop() & ~1
            if node in self._gates and node not in found:
                found.add(node)
                pending += self._gates[node]
        return sorted(found)


def _seven_bits(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _seven_bits(number >> 7)
