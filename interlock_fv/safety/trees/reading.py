"""Reads fault trees from files in the Open-PSA Model Exchange Format."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from interlock_fv.safety.trees.definitions import BASIC, GATE, HOUSE, Definition, Definitions, in_order
from interlock_fv.safety.trees.expressions import Expressions
from interlock_fv.safety.trees.model import MISSION_HOURS, Event, FaultTree, Gate, Kind, constant
from interlock_fv.source.errors import InputError, Location, refuse, refuse_all
from interlock_fv.source.xmltree import Element

_REFERENCES = (GATE, BASIC, HOUSE, "event")
_NEGATED = {"nand": Kind.AND, "nor": Kind.OR}
_FORMULAS = (*Kind, *_NEGATED, "constant", *_REFERENCES)
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


@dataclass(frozen=True)
class Forest:
    """What some files define together. `tops` are the gates that no other uses, in the files' order.

    `mission_hours` is None if no value depends on it.
    """

    tops: tuple[str, ...]
    gates: dict[str, Gate]
    events: dict[str, Event]
    mission_hours: float | None

    def tree(self, top: str) -> FaultTree:
        return FaultTree(top, self.gates, self.events).trimmed()


def read_mef(paths: Sequence[str], mission_hours: float = MISSION_HOURS) -> Forest:
    """Raises `InputError` with all that is wrong, or not supported."""
    definitions = Definitions()
    for path in {os.path.realpath(path): path for path in paths}.values():
        definitions.read(path)
    if definitions.faults:  # What a refused construct defines would only be reported as missing.
        raise InputError(*definitions.faults)
    expressions = Expressions(definitions, mission_hours)
    events = {one.name: Event(expressions.probability(one), one.label) for one in definitions.all if one.kind == BASIC}
    formulas = _Formulas(definitions)
    uses = {name: gate.inputs for name, gate in formulas.gates.items()}
    list(in_order(uses, formulas.places, definitions.faults))
    if definitions.faults:
        raise refuse_all(definitions.faults)
    used = {name for inputs in uses.values() for name in inputs}
    tops = tuple(one.name for one in definitions.all if one.kind == GATE and one.name not in used)
    if not tops:
        raise refuse(Location(paths[0]), "no gate is defined", "also name the file that has <define-fault-tree>")
    return Forest(tops, formulas.gates, events, mission_hours if expressions.uses_mission_time else None)


class _Formulas:
    """Makes gates. A formula inside another gets a gate of its own, named after its owner."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions, self._fault = definitions, definitions.fault
        self._taken = {one.name for one in definitions.all}
        self._inner: Counter[str] = Counter()
        self.gates: dict[str, Gate] = {}
        self.places: dict[str, Location] = {}
        for one in definitions.all:
            if one.kind == HOUSE and one.body and one.body.tag != "constant":
                definitions.unsupported(one.body, "in a house event", ["constant"])
            elif one.kind in (GATE, HOUSE):
                gate = self._gate(one.body, one) if one.body else constant(False)
                self.gates[one.name] = replace(gate, label=one.label) if one.label else gate
                self.places[one.name] = one.element.location

    def _gate(self, element: Element, owner: Definition) -> Gate:
        tag = element.tag
        if tag in _REFERENCES:
            return Gate(Kind.OR, (self._input(element, owner),))
        if tag not in _FORMULAS:
            self._definitions.unsupported(element, "in a gate", _FORMULAS)
            return constant(False)
        self._definitions.attributes(element, *{"constant": ["value"], "atleast": ["min"]}.get(tag, []))
        if tag == "constant":
            if element.get("value") not in _TRUTH or element.children:
                self._fault(element, "the constant is neither true nor false", 'write <constant value="true"/>')
            return constant(_TRUTH.get(element.get("value"), False))
        inputs = tuple(self._input(child, owner) for child in element.children)
        if not inputs or (tag == Kind.NOT and len(inputs) > 1):
            remedy = "give it one" if tag == Kind.NOT else "give it at least one"
            self._fault(element, f"<{tag}> in {owner.name} has {len(inputs)} inputs", remedy)
        if tag in (Kind.XOR, Kind.AT_LEAST):
            for name in (name for name, count in Counter(inputs).items() if name and count > 1):
                self._fault(element, f"<{tag}> in {owner.name} counts {name} twice", "name each input once")
        if tag in _NEGATED:
            return Gate(Kind.NOT, (self._add(Gate(_NEGATED[tag], inputs), element, owner),))
        return Gate(Kind(tag), inputs, least=self._least(element) if tag == Kind.AT_LEAST else 0)

    def _least(self, element: Element) -> int:
        text, most = element.get("min"), len(element.children)
        if re.fullmatch(r"\+?[0-9]{1,9}", text) and 1 <= int(text) <= most:
            return int(text)
        self._fault(element, f"min of <atleast> is '{text[:40]}'", f"give a whole number from 1 to {most}")
        return 0

    def _input(self, element: Element, owner: Definition) -> str:
        if element.tag not in _REFERENCES:
            return self._add(self._gate(element, owner), element, owner)
        if element.get("type") not in ("", GATE, BASIC, HOUSE):
            self._fault(element, f"the type is '{element.get('type')}'", f"use {GATE}, {BASIC} or {HOUSE}")
            return ""
        found = self._definitions.find(element, owner.scope)
        return found.name if found else ""

    def _add(self, gate: Gate, element: Element, owner: Definition) -> str:
        name = owner.name
        while name in self._taken:
            self._inner[owner.name] += 1
            name = f"{owner.name}/{self._inner[owner.name]}"
        self._taken.add(name)
        self.gates[name], self.places[name] = gate, element.location
        return name
