"""Names the elements of a spec's sorts in a station's own words."""

from __future__ import annotations

from typing import Any

from interlock_fv.logic.terms import REAL
from interlock_fv.source.numbers import approximate, spell
from interlock_fv.station.model import Arm, Junction, Kind, Way
from interlock_fv.verify.facts import NONE, Binding


def arm_name(junction: Junction, arm: Arm) -> str:
    if junction.kind is Kind.SWITCH:
        return "trunk" if arm.name == "trunk" else f"{arm.name} leg"
    return f"arm {arm.way.edge}"


def setting_name(junction: Junction | None, setting: str) -> str:
    """A switch is normal or reverse; a diamond or slip is set for a pair of edges."""
    if setting == NONE:
        return "moving"
    if junction is not None and junction.kind is not Kind.SWITCH:
        for passage in junction.passages:
            if passage.setting == setting:
                return f"for {passage.one.way.edge} to {passage.other.way.edge}"
    return setting


def describe(binding: Binding, sort: str, value: Any) -> str:
    """The value, for a sentence."""
    match sort:
        case "Way":
            return str(binding.ways[value].edge)
        case "Link":
            return f"{binding.links[value].source.edge} to {binding.links[value].target.edge}"
        case "Arm":
            junction, arm = binding.arms[value]
            return f"{arm_name(junction, arm)} of {junction.name}"
        case "Guarded":
            return f"guarded zone of the {describe(binding, 'Arm', binding.guarded[value].arm)}"
        case "Physical":
            zone = binding.physical[value]
            rails = "stock rails" if binding.arms[zone.arm][1].fouling is None else "blade"
            return f"{rails if zone.is_blade else 'fouling zone'} of the {describe(binding, 'Arm', zone.arm)}"
    return approximate(value) if sort == REAL else str(encode(binding, sort, value))


def encode(binding: Binding, sort: str, value: Any) -> Any:
    """The value, for a stored trace: by name rather than number, so that it still applies once a station is edited."""
    match sort:
        case "Train":
            return f"T{value + 1}"
        case "Slot":
            return value + 1
        case "Edge":
            return binding.edges[value]
        case "Node":
            return binding.nodes[value]
        case "Way":
            return _way(binding.ways[value])
        case "Link":
            return {"source": _way(binding.links[value].source), "target": _way(binding.links[value].target)}
        case "Arm" | "Guarded" | "Physical":
            return describe(binding, sort, value)
    return spell(value) if sort == REAL else value


def _way(way: Way) -> dict[str, Any]:
    return {"edge": way.edge, "forward": way.forward}
