"""Splits a fault tree into modules: parts that share no event with the rest, and so can be solved alone."""

from __future__ import annotations

from collections import Counter, defaultdict

from interlock_fv.safety.trees.model import Event, FaultTree, Gate, Kind

_ASSOCIATIVE = (Kind.AND, Kind.OR)
_MOST_PASSES = 4


def split(tree: FaultTree) -> list[FaultTree]:
    """Small trees, the whole one's top last. Each has for its events some real ones and the tops of earlier trees."""
    tree = _merged(tree, set())
    groups: set[str] = set()
    tops = _independent(tree)
    for _ in range(_MOST_PASSES):
        grouped = _grouped(tree, tops, groups)
        if len(grouped.gates) == len(tree.gates):
            break
        tree = _merged(grouped, groups)
        tops = _independent(tree)
    return [_part(tree, name, tops) for name in tree.upwards() if name in tops and name in tree.gates]


def _merged(tree: FaultTree, keep: set[str]) -> FaultTree:
    """Without gates that only pass one input on, or whose only user is of the same kind."""
    same: dict[str, str] = {}
    gates: dict[str, Gate] = {}
    for name in tree.upwards():
        if gate := tree.gates.get(name):
            inputs = [same.get(source, source) for source in gate.inputs]
            if gate.kind in _ASSOCIATIVE and len(set(inputs)) == 1 and name != tree.top:
                same[name] = inputs[0]
            else:
                gates[name] = gate.over(inputs)
    users = Counter(source for gate in gates.values() for source in gate.inputs)
    for name in reversed(list(gates)):
        if (gate := gates.get(name)) and gate.kind in _ASSOCIATIVE:
            inputs, stack = [], list(reversed(gate.inputs))
            while stack:
                source = stack.pop()
                if source in gates and gates[source].kind == gate.kind and users[source] == 1 and source not in keep:
                    stack += reversed(gates.pop(source).inputs)
                else:
                    inputs.append(source)
            gates[name] = gate.over(dict.fromkeys(inputs))
    return FaultTree(tree.top, gates, tree.events)


def _independent(tree: FaultTree) -> set[str]:
    """The events, and each gate below which nothing is visited before it is entered or after it is left.

    This is Dutuit and Rauzy's linear-time test.
    """
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    left: dict[str, int] = {}
    stack, clock = [(tree.top, False)], 0
    while stack:
        name, leaving = stack.pop()
        clock += 1
        last[name] = clock
        if leaving:
            left[name] = clock
        elif first.setdefault(name, clock) == clock and name in tree.gates:
            stack += [(name, True), *((source, False) for source in tree.gates[name].inputs)]
    found = set(tree.events)
    for name, end in left.items():
        inputs = tree.gates[name].inputs
        earliest = min(map(first.__getitem__, inputs), default=end)
        latest = max(map(last.__getitem__, inputs), default=0)
        if name == tree.top or (inputs and first[name] < earliest and latest < end):
            found.add(name)
        first[name], last[name] = min(first[name], earliest), max(last[name], latest)
    return found


def _grouped(tree: FaultTree, independent: set[str], groups: set[str]) -> FaultTree:
    """Independent inputs that always appear together, under one kind of gate, get a gate of their own in `groups`."""
    users: dict[str, list[str]] = defaultdict(list)
    for name, gate in tree.gates.items():
        for source in gate.inputs:
            if source in independent:
                users[source].append(name)
    together: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for source, names in users.items():
        together[tuple(names)].append(source)
    gates, group_of = dict(tree.gates), {}
    for shared, members in together.items():
        gate = gates[shared[0]]
        is_whole_gate = len(shared) == 1 and len(members) == len(gate.inputs)
        alike = gate.kind in _ASSOCIATIVE and all(gates[name].kind == gate.kind for name in shared)
        if alike and len(members) > 1 and not is_whole_gate:
            group = f"group {len(groups)}"
            while group in gates or group in tree.events:
                group += "'"
            groups.add(group)
            gates[group] = Gate(gate.kind, tuple(members))
            group_of.update(dict.fromkeys(members, group))
    for name, gate in tree.gates.items():
        if not group_of.keys().isdisjoint(gate.inputs):
            gates[name] = gate.over(dict.fromkeys(group_of.get(one, one) for one in gate.inputs))
    return FaultTree(tree.top, gates, tree.events)


def _part(tree: FaultTree, top: str, independent: set[str]) -> FaultTree:
    gates, events, stack = {top: tree.gates[top]}, {}, [top]
    while stack:
        for name in gates[stack.pop()].inputs:
            if name in independent:
                events[name] = Event()
            elif name not in gates:
                gates[name] = tree.gates[name]
                stack.append(name)
    return FaultTree(top, gates, events)
