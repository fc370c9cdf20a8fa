"""Joins RailJSON's track sections at its `switches`, which are also its plain joints and its diamonds."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from interlock_fv.formats.network import Network, Site
from interlock_fv.formats.places import Port
from interlock_fv.formats.railjson.values import Value, by_id
from interlock_fv.formats.shapes import Shape, shape_of
from interlock_fv.source.errors import suggest
from interlock_fv.station.model import Counted, Kind


class _Type(NamedTuple):
    """`moves` are the pairs of ports that some group connects."""

    ports: tuple[str, ...]
    moves: tuple[tuple[str, str], ...]
    counts_as: Counted | None = None


_FOUR = ("A1", "B1", "A2", "B2")
_LINES = (("A1", "B1"), ("A2", "B2"))
_BUILT_IN = {
    "link": _Type(("A", "B"), (("A", "B"),), Counted.NOTHING),
    "point_switch": _Type(("A", "B1", "B2"), (("A", "B1"), ("A", "B2")), Counted.SWITCH),
    "crossing": _Type(_FOUR, _LINES, Counted.DIAMOND),
    "single_slip_switch": _Type(_FOUR, (*_LINES, ("A1", "B2")), Counted.SLIP),
    "double_slip_switch": _Type(_FOUR, (*_LINES, ("A1", "B2"), ("A2", "B1")), Counted.SLIP),
}
_ENDPOINTS = ("BEGIN", "END")


def add_nodes(network: Network, root: Value) -> None:
    declared = by_id([*root["switch_types"].items(), *root["extended_switch_types"].items()], "switch type")
    types = _BUILT_IN | {name: _declared_type(value) for name, value in declared.items()}
    switches = by_id(root["switches"].items(), "switch")
    labels = {id_: value["extensions"]["sncf"]["label"].raw for id_, value in switches.items()}
    names = network.names.claim_all({id_: (_text(label), id_) for id_, label in labels.items()})
    owners: dict[Port, str] = {}
    for id_, value in switches.items():
        ports = {key: _port(network, end, owners, f"switch '{id_}'") for key, end in value["ports"].entries().items()}
        kind = value["switch_type"].name()
        if all(ports.values()) and not root.faults:
            found = {key: port for key, port in ports.items() if port}
            _add_switch(network, Site(names[id_], value.location, Counted.SWITCH, id_), kind, types.get(kind), found)
    _add_links(network, root["track_section_links"].items(), owners)


def _text(raw: object) -> str:
    return raw if isinstance(raw, str) and raw.isprintable() else ""


def _declared_type(value: Value) -> _Type:
    ports = tuple(port.name() for port in value["ports"].items())
    moves = [move for group in value["groups"].entries().values() for move in group.items()]
    for end in (move[key] for move in moves for key in ("src", "dst")):
        if (name := end.name()) and name not in ports:
            end.fault(f"the switch type has no port '{name}'", suggest(name, ports[:100]))
    return _Type(ports, tuple((move["src"].name(), move["dst"].name()) for move in moves))


def track_of(network: Network, value: Value) -> str | None:
    """The id of the track section that a value refers to."""
    track = value.name()
    if track and track not in network.tracks:
        near = suggest(track, islice(network.tracks, 200), "add it under track_sections, or correct the id")
        value.fault(f"there is no track section '{track}'", near)
    return track if track in network.tracks else None


def _end(network: Network, value: Value) -> Port | None:
    track, endpoint = track_of(network, value["track"]), value["endpoint"]
    if endpoint.raw not in _ENDPOINTS:
        endpoint.expected('"BEGIN" or "END"')
        return None
    return network.ends(track)[_ENDPOINTS.index(endpoint.raw)] if track else None


def _port(network: Network, value: Value, owners: dict[Port, str], owner: str) -> Port | None:
    port = _end(network, value)
    if port in owners:
        cause = f"the {value['endpoint'].raw} of track section '{port.track}' is already at {owners[port]}"
        value.fault(cause, "give each track end to one port")
        return None
    if port:
        owners[port] = owner
    return port


def _add_switch(network: Network, site: Site, name: str, kind: _Type | None, ports: Mapping[str, Port]) -> None:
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


def _assumption(shape: Shape, kind: _Type) -> str:
    if shape.kind is Kind.SWITCH:
        return f"{' to '.join(kind.moves[0])} is taken as normal, as RailJSON does not say"
    if len(shape.curves) == 2 and not kind.counts_as:
        return f"{' to '.join(kind.moves[0])} is taken as straight, as its switch type does not say"
    return ""


def _add_links(network: Network, links: list[Value], owners: dict[Port, str]) -> None:
    """Older versions keep plain joints apart from switches, and may also give a link for each move of a switch."""
    for link in links:
        ends = [_end(network, link[key]) for key in ("src", "dst")]
        if ends[0] in owners and ends[0] != ends[1] and owners[ends[0]] == (ends[1] and owners.get(ends[1])):
            continue
        owner = f"the link on line {link.location.line}, column {link.location.column}"
        ports = [port for key in ("src", "dst") if (port := _port(network, link[key], owners, owner))]
        if len(ports) == 2 and not link.faults:
            name = network.names.claim(_text(link["id"].raw).strip() or f"{ports[0].track} link")
            network.node(Site(name, link.location), ports)
