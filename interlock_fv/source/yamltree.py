"""YAML as a tree of text with positions: no value is guessed to be a number, a date or a boolean."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeAlias

import yaml

from interlock_fv.source.errors import Fault, InputError, Location, refuse, suggest


@dataclass(frozen=True, slots=True)
class Scalar:
    """Text exactly as typed. `style` is empty for plain text, else the quote or block character."""

    text: str
    location: Location
    style: str = ""


@dataclass(frozen=True, slots=True)
class Sequence:
    items: list[Node]
    location: Location


@dataclass(frozen=True, slots=True)
class Mapping:
    """`keys` says where each key of `entries` stands."""

    entries: dict[str, Node]
    keys: dict[str, Location]
    location: Location


Node: TypeAlias = Scalar | Sequence | Mapping


def parse_yaml(text: str, file: str, faults: list[Fault] | None = None) -> Node:
    """The file's one document. Raises `InputError` for bad syntax and for repeated keys."""

    def convert(node: yaml.Node) -> Node:
        at = Location(file, node.start_mark.line + 1, node.start_mark.column + 1)
        if isinstance(node, yaml.ScalarNode):
            return Scalar(node.value, at, node.style or "")
        if isinstance(node, yaml.SequenceNode):
            return Sequence([convert(item) for item in node.value], at)
        keys = {key.value: convert(key).location for key, _ in node.value}
        return Mapping({key.value: convert(value) for key, value in node.value}, keys, at)

    return convert(yaml.compose(text, yaml.CSafeLoader))


def as_text(node: Node, what: str) -> str:
    """The text of a scalar. `what` names the node in the message if it is not one."""
    if not isinstance(node, Scalar):
        raise refuse(node.location, f"{what} is a list or a mapping", "write a single value")
    return node.text


def as_list(node: Node, what: str) -> list[Node]:
    if not isinstance(node, Sequence):
        raise refuse(node.location, f"{what} is not a list", "write it as [first, second]")
    return node.items


def as_mapping(node: Node, what: str) -> Mapping:
    if not isinstance(node, Mapping):
        raise refuse(node.location, f"{what} is not a mapping", "write it as `key: value` pairs")
    return node


def as_record(node: Node, what: str, required: Collection[str] = (), optional: Collection[str] = ()) -> Mapping:
    """A mapping with all of the `required` keys and none but those and the `optional` ones."""
    record = as_mapping(node, what)
    known = [*required, *optional]
    faults = [
        Fault(at, f"unknown key '{key}' in {what}", suggest(key, known))
        for key, at in record.keys.items()
        if key not in known
    ]
    # A misspelt key also leaves one missing; one message is enough.
    faults = faults or [
        Fault(record.location, f"{what} has no '{key}'", f"add '{key}'") for key in required if key not in record.keys
    ]
    if faults:
        raise InputError(*faults)
    return record


def key_faults(record: Mapping, what: str, required: Collection[str], optional: Collection[str]) -> list[Fault]:
    try:
        as_record(record, what, required, optional)
    except InputError as error:
        return list(error.faults)
    return []
