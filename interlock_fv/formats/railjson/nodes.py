"""Joins RailJSON's track sections at its `switches`, which are also its plain joints and its diamonds."""

from __future__ import annotations

from collections.abc import Mapping

from interlock_fv.formats.network import Network, Site
from interlock_fv.formats.places import Port
from interlock_fv.formats.railjson.positions import end_of
from interlock_fv.formats.railjson.switch_types import SwitchType, switch_types
from interlock_fv.formats.railjson.values import Value, by_id
from interlock_fv.formats.shapes import Shape, shape_of
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Counted, Kind


def add_nodes(network: Network, root: Value, lengths: Mapping[str, Exact]) -> None:
    types, switches = switch_types(root), by_id(root["switches"].items(), "switch")
    labels = {id_: value["extensions"]["sncf"]["label"].raw for id_, value in switches.items()}
    names = network.names.claim_all({id_: (_text(label), id_) for id_, label in labels.items()})
    owners: dict[Port, str] = {}
    for id_, value in switches.items():
        ports = {key: _port(lengths, end, owners, f"switch '{id_}'") for key, end in value["ports"].entries().items()}
        kind = value["switch_type"].name()
        if all(ports.values()) and not root.faults:
            found = {key: port for key, port in ports.items() if port}
            _add_switch(network, Site(names[id_], value.location, Counted.SWITCH, id_), kind, types.get(kind), found)
    _add_links(network, lengths, root["track_section_links"].items(), owners)


def _text(raw: object) -> str:
    return raw if isinstance(raw, str) and raw.isprintable() else ""


def _port(lengths: Mapping[str, Exact], value: Value, owners: dict[Port, str], owner: str) -> Port | None:
    port = end_of(lengths, value)
    if port in owners:
        cause = f"the {value['endpoint'].raw} of track section '{port.track}' is already at {owners[port]}"
        value.fault(cause, "give each track end to one port")
        return None
    if port:
        owners[port] = owner
    return port


def _add_switch(network: Network, site: Site, name: str, kind: SwitchType | None, ports: Mapping[str, Port]) -> None:
    ends = list(ports.values())
    if kind and kind.counts_as:
        site = site._replace(counts_as=kind.counts_as)
    if kind is None:
        network.cut_off(site, ends, f"its switch_type '{name}' is neither built in nor declared")
    elif sorted(ports) != sorted(kind.ports):
        network.cut_off(site, ends, f"its ports are not those of a {name}: {', '.join(kind.ports)}")
    elif len(ends) == 2 and {frozenset(move) for move in kind.moves} == {frozenset(ports)}:
        network.node(site, ends)
    elif isinstance(shape := shape_of(ends, [(ports[one], ports[other]) for one, other in kind.moves]), Shape):
        assumption = _assumption(shape, kind)
        network.junction(site._replace(counts_as=Counted(shape.kind)), shape._replace(assumption=assumption))
    else:
        network.cut_off(site, ends, shape)


def _assumption(shape: Shape, kind: SwitchType) -> str:
    if shape.kind is Kind.SWITCH:
        return f"{' to '.join(kind.moves[0])} is taken as normal, as RailJSON does not say"
    if len(shape.curves) == 2 and not kind.counts_as:
        return f"{' to '.join(kind.moves[0])} is taken as straight, as its switch type does not say"
    return ""


def _add_links(network: Network, lengths: Mapping[str, Exact], links: list[Value], owners: dict[Port, str]) -> None:
    """Older versions keep plain joints apart from switches, and may also give a link for each move of a switch."""
    for link in links:
        ends = [end_of(lengths, link[key]) for key in ("src", "dst")]
        if ends[0] in owners and ends[0] != ends[1] and owners[ends[0]] == (ends[1] and owners.get(ends[1])):
            continue
        owner = f"the link on line {link.location.line}, column {link.location.column}"
        ports = [port for key in ("src", "dst") if (port := _port(lengths, link[key], owners, owner))]
        if len(ports) == 2 and not link.faults:
            name = network.names.claim(_text(link["id"].raw).strip() or f"{ports[0].track} link")
            network.node(Site(name, link.location), ports)
