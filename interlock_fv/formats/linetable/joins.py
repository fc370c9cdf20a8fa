"""Joins the edges of a line table. Each connection is written in the rows of both its edges, and they must agree.

edge  switch normal reverse
e1    s1     e2     e5         the trunk names both legs,
e2    s1     e1     0          the normal leg names the trunk under normal,
e5    s1     0      e1         the reverse leg names it under reverse,
e3    0      e4     0          and with no switch, normal names the next edge
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from interlock_fv.formats.linetable.headers import LINKS, SIDES
from interlock_fv.formats.linetable.tables import Row, Tables
from interlock_fv.formats.network import Network, Site
from interlock_fv.formats.places import Port
from interlock_fv.source.errors import Location, suggest

_NONE = ("0", "0.0", "none", "なし")
_STOPS = ("buffer stop", "buffer", "車止め", "車止")
_ROLES = {(True, True): "trunk", (True, False): "normal leg", (False, True): "reverse leg"}


class EdgeEnd(NamedTuple):
    """What a row says of one end. A name is empty where the table has 0."""

    port: Port
    side: str
    row: Row
    switch: str
    normal: str
    reverse: str

    def at(self, link: str) -> Location:
        return self.row.cells[f"{self.side} {link}"].location

    def __str__(self) -> str:
        return f"the {self.side} of edge '{self.port.track}'"


def name_in(row: Row, column: str) -> str:
    text = row.cells[column].text
    return text if row.given(column) and text.lower() not in _NONE else ""


def join_edges(tables: Tables, network: Network, rows: Mapping[str, Row]) -> dict[str, list[EdgeEnd]]:
    """Add the joints and buffer stops. Returns each switch's trunk, normal leg and reverse leg."""
    ends = [
        EdgeEnd(port, side, row, *(name_in(row, f"{side} {link}") for link in LINKS))
        for edge, row in rows.items()
        for side, port in zip(SIDES, network.ends(edge), strict=True)
    ]
    by_switch: dict[str, list[EdgeEnd]] = defaultdict(list)
    plain: dict[tuple[str, str], list[EdgeEnd]] = defaultdict(list)
    stops = []
    for end in ends:
        if not (end.switch or end.reverse or end.normal in rows) and end.normal.lower() in _STOPS:
            stops.append(end)
        elif _names_exist(tables, end, rows):
            (by_switch[end.switch] if end.switch else plain[end.port.track, end.normal]).append(end)
    tables.stop_if_faulty()
    switches = {network.names.claim(name): _arms(tables, name, found) for name, found in by_switch.items()}
    for end in stops:
        network.buffer_stop(Site(network.names.claim(f"{end.port.track} {end.side}"), end.at("normal")), [end.port])
    for (edge, neighbour), found in plain.items():
        for end in found:
            _join(tables, network, end, plain.get((neighbour, edge), []))
    tables.stop_if_faulty()
    return switches


def _names_exist(tables: Tables, end: EdgeEnd, rows: Mapping[str, Row]) -> bool:
    unknown = {link: name for link, name in zip(LINKS[1:], (end.normal, end.reverse), strict=True) if name not in rows}
    for link, name in unknown.items():
        if name:
            remedy = suggest(name, islice(rows, 200), "add its row, or write 0 where the table's area ends")
            tables.fault(end.row.sheet, end.at(link), f"{end} leads to '{name}', which has no row", remedy)
    return not any(unknown.values())


def _join(tables: Tables, network: Network, end: EdgeEnd, answers: list[EdgeEnd]) -> None:
    if end.reverse:
        remedy = "name the switch, or put the next edge under normal and 0 here"
        tables.fault(end.row.sheet, end.at("reverse"), f"{end} has a reverse edge and no switch", remedy)
    elif not end.normal:
        network.node(Site(network.names.claim(f"{end.port.track} {end.side}"), end.at("normal")), [end.port])
    elif network.is_free(end.port):
        free = [other for other in answers if other is not end and not other.reverse and network.is_free(other.port)]
        if other := min(free, key=lambda other: other.side == end.side, default=None):
            name = network.names.claim(f"{end.port.track}-{end.normal}")
            network.node(Site(name, end.at("normal")), [end.port, other.port])
        else:
            cause = f"{end} leads to '{end.normal}', and no end of '{end.normal}' leads back without a switch"
            tables.fault(end.row.sheet, end.at("normal"), cause, "make the two rows agree")


def _arms(tables: Tables, switch: str, ends: list[EdgeEnd]) -> list[EdgeEnd]:
    arms: dict[str, EdgeEnd] = {}
    for end in ends:
        role = _ROLES.get((bool(end.normal), bool(end.reverse)))
        if role is None or role in arms:
            what = f"a second {role}, after {arms[role]}" if role else "no edge to run to"
            remedy = "a trunk names both legs, and each leg names the trunk in its own column, normal or reverse"
            tables.fault(end.row.sheet, end.at("switch"), f"{end} gives switch '{switch}' {what}", remedy)
            return []
        arms[role] = end
    if missing := [role for role in _ROLES.values() if role not in arms]:
        cause = f"switch '{switch}' has no {' and no '.join(missing)}"
        tables.fault(ends[0].row.sheet, ends[0].at("switch"), cause, "name it in the rows of all its three edges")
        return []
    trunk, normal, reverse = (arms[role] for role in _ROLES.values())
    for link, leg in (("normal", normal), ("reverse", reverse)):
        for end, other in ((trunk, leg), (leg, trunk)):
            if (named := getattr(end, link)) != other.port.track:
                cause = f"{end} leads to '{named}' with '{switch}' {link}, and {other} is there instead"
                tables.fault(end.row.sheet, end.at(link), cause, "make the two rows agree")
    return [trunk, normal, reverse]
