"""RailJSON's kinds of switch: those that are built in, and those that a file declares."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from interlock_fv.formats.railjson.values import Value, by_id
from interlock_fv.source.errors import suggest
from interlock_fv.station.model import Counted

_Moves: TypeAlias = list[tuple[str, str]]


class SwitchType(NamedTuple):
    """Each of the `groups` is one position of the switch, with the pairs of ports that it connects."""

    ports: tuple[str, ...]
    groups: dict[str, _Moves]
    counts_as: Counted | None = None

    @property
    def moves(self) -> _Moves:
        return [move for group in self.groups.values() for move in group]


def _singly(*moves: tuple[str, str]) -> dict[str, _Moves]:
    return {"_".join(move): [move] for move in moves}


_FOUR = ("A1", "B1", "A2", "B2")
_LINES = [("A1", "B1"), ("A2", "B2")]
_BUILT_IN = {
    "link": SwitchType(("A", "B"), {"STATIC": [("A", "B")]}, Counted.NOTHING),
    "point_switch": SwitchType(("A", "B1", "B2"), _singly(("A", "B1"), ("A", "B2")), Counted.SWITCH),
    "crossing": SwitchType(_FOUR, {"STATIC": _LINES}, Counted.DIAMOND),
    "single_slip_switch": SwitchType(_FOUR, {"STATIC": _LINES} | _singly(("A1", "B2")), Counted.SLIP),
    "double_slip_switch": SwitchType(_FOUR, _singly(*_LINES, ("A1", "B2"), ("A2", "B1")), Counted.SLIP),
}


def switch_types(root: Value) -> dict[str, SwitchType]:
    declared = by_id([*root["switch_types"].items(), *root["extended_switch_types"].items()], "switch type")
    return _BUILT_IN | {name: _declared(value) for name, value in declared.items()}


def _declared(value: Value) -> SwitchType:
    ports = tuple(port.name() for port in value["ports"].items())

    def port(end: Value) -> str:
        if (name := end.name()) and name not in ports:
            end.fault(f"the switch type has no port '{name}'", suggest(name, ports[:100]))
        return name

    groups = value["groups"].entries()
    return SwitchType(ports, {key: [(port(m["src"]), port(m["dst"])) for m in groups[key].items()] for key in groups})
