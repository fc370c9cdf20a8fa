"""Writes fault trees in the Open-PSA Model Exchange Format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from interlock_fv.safety.trees.model import Event, FaultTree, Gate, Kind


def to_mef(trees: Sequence[FaultTree]) -> str:
    """One file for all the trees, which share the events and gates that have the same name.

    A name that the format does not allow is respelt, and is kept in the label.
    """
    names = _identifiers(name for tree in trees for name in tree.upwards())
    events = {name: event for tree in trees for name, event in tree.trimmed().events.items()}
    root = Element("opsa-mef")
    written: dict[str, Gate] = {}
    for tree in trees:
        holder = SubElement(root, "define-fault-tree", name=names[tree.top])
        for name, gate in tree.trimmed().gates.items():
            if name in events or written.get(name, gate) != gate:
                raise ValueError(f"{name} has two meanings")
            if name not in written:
                written[name] = gate
                _formula(_define(holder, "define-gate", name, names[name], gate.label), gate, names, events)
    data = SubElement(root, "model-data")
    for name, event in events.items():
        definition = _define(data, "define-basic-event", name, names[name], event.label)
        if event.probability is not None:
            SubElement(definition, "float", value=repr(float(event.probability)))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _identifiers(names: Iterable[str]) -> dict[str, str]:
    """ASCII only, since readers differ on which other letters a name may have."""
    found: dict[str, str] = {}
    taken: set[str] = set()
    for name in dict.fromkeys(names):
        stem = re.sub(r"-+", "-", re.sub(r"[^A-Za-z0-9_-]+", "_", name)).strip("-")
        stem = stem if re.match("[A-Za-z_]", stem) else f"_{stem}"
        spelling, number = stem, 1
        while spelling.lower() in taken:
            number += 1
            spelling = f"{stem}_{number}"
        taken.add(spelling.lower())
        found[name] = spelling
    return found


def _define(parent: Element, tag: str, name: str, identifier: str, label: str) -> Element:
    element = SubElement(parent, tag, name=identifier)
    text = label if name == identifier else f"{name}: {label}" if label else name
    if text := "".join(char if char.isprintable() else " " for char in text).strip():
        SubElement(element, "label").text = text
    return element


def _formula(parent: Element, gate: Gate, names: dict[str, str], events: dict[str, Event]) -> None:
    """SCRAM refuses a connective with too few inputs, and an `atleast` that is an `and` or an `or`."""
    kind, count = gate.kind, len(gate.inputs)
    if kind == Kind.AT_LEAST:
        if not 0 < gate.least <= count:
            kind, count = Kind.OR if gate.least > 0 else Kind.AND, 0
        elif gate.least in (1, count):
            kind = Kind.OR if gate.least == 1 else Kind.AND
    if count == 0:
        SubElement(parent, "constant", value=str(kind == Kind.AND).lower())
        return
    if count > 1 or kind == Kind.NOT:
        parent = SubElement(parent, kind.value, {"min": str(gate.least)} if kind == Kind.AT_LEAST else {})
    for name in gate.inputs:
        SubElement(parent, "basic-event" if name in events else "gate", name=names[name])
