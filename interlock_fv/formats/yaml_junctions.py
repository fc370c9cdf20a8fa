"""Reads the switches, diamonds and slips of a station file."""

from __future__ import annotations

from typing import TypeAlias

from interlock_fv.formats.fields import Fields
from interlock_fv.source.errors import suggest
from interlock_fv.source.yamltree import Mapping, Node, Sequence
from interlock_fv.station.defaults import part_label
from interlock_fv.station.drafts import SWITCH_ARMS, ArmDraft, JunctionDraft, Mention
from interlock_fv.station.model import Distance, Kind, Setting

_Pair: TypeAlias = tuple[Mention, Mention]
_LEGS = ("normal", "reverse")
_POINTS = ("C", "N", "R")
_COMMON = ("fouling", "obstruction", "counts_as")


def read_junction(fields: Fields, kind: Kind, name: Mention, node: Node) -> JunctionDraft | None:
    """The junction, or None if faults leave its edges unknown."""
    what = f"{kind} '{name.name}'"
    return _switch(fields, name, node, what) if kind is Kind.SWITCH else _crossing(fields, kind, name, node, what)


def _switch(fields: Fields, name: Mention, node: Node, what: str) -> JunctionDraft | None:
    entries = fields.record(node, what, SWITCH_ARMS, ("stock_rail", "blade", *_COMMON))
    edges = [fields.text(entries.get(arm), f"{arm} of {what}", "name an edge") for arm in SWITCH_ARMS]
    blades = [fields.distance(entries.get("stock_rail"), "stock rail", what)]
    blades += _per_leg(fields, entries.get("blade"), "blade", what)
    foulings = [None, *_per_leg(fields, entries.get("fouling"), "fouling point", what)]
    written = fields.record(entries.get("obstruction"), f"obstruction of {what}", optional=_POINTS)
    points = [fields.distance(written.get(letter), f"obstruction point {letter}", what) for letter in _POINTS]
    counts_as = fields.counted(entries.get("counts_as"), what)
    if not all(edges):
        return None
    arms = tuple(map(ArmDraft, filter(None, edges), points, blades, foulings))
    return JunctionDraft(name.name, Kind.SWITCH, arms, name.location, (), counts_as)


def _per_leg(fields: Fields, node: Node | None, label: str, what: str) -> list[Distance | None]:
    if not isinstance(node, Mapping):
        return [fields.distance(node, label, what)] * 2
    legs = fields.record(node, f"{label} of {what}", optional=_LEGS)
    return [fields.distance(legs.get(leg), label, what) for leg in _LEGS]


def _crossing(fields: Fields, kind: Kind, name: Mention, node: Node, what: str) -> JunctionDraft | None:
    if kind is Kind.SLIP:
        entries = fields.record(node, what, ("a", "b", "curves"), ("blade", *_COMMON))
    else:
        entries = fields.record(node, what, ("a", "b"), _COMMON)
    a, b = (fields.pair(entries.get(line), f"line {line} of {what}") for line in "ab")
    curves: tuple[Setting, ...] = ()
    turned = False
    if kind is Kind.SLIP and a and b and "curves" in entries:
        curves, turned = _curves(fields, entries["curves"], a, b, what)
    points, blades, foulings = (
        _per_arm(fields, entries.get(key), label, what, turned)
        for key, label in (("obstruction", "obstruction point"), ("blade", "blade"), ("fouling", "fouling point"))
    )
    counts_as = fields.counted(entries.get("counts_as"), what)
    if not (a and b):
        return None
    arms = tuple(map(ArmDraft, (*a, *(reversed(b) if turned else b)), points, blades, foulings))
    return JunctionDraft(name.name, kind, arms, name.location, curves, counts_as)


def _per_arm(fields: Fields, node: Node | None, label: str, what: str, turned: bool) -> list[Distance | None]:
    """One value for all, `{a: 30, b: 35}` for each line, or `{a: [30, 32], b: 35}` in the order of a line's edges."""
    if not isinstance(node, Mapping):
        return [fields.distance(node, label, what)] * 4
    lines = fields.record(node, f"{label} of {what}", optional=("a", "b"))
    values = []
    for line in "ab":
        value = lines.get(line)
        if isinstance(value, Sequence) and len(value.items) == 2:
            items = value.items[::-1] if turned and line == "b" else value.items
            values += [fields.distance(item, part_label(label, f"{line}{n}"), what) for n, item in enumerate(items, 1)]
        else:
            values += [fields.distance(value, part_label(label, line), what)] * 2
    return values


def _curves(fields: Fields, node: Node, a: _Pair, b: _Pair, what: str) -> tuple[tuple[Setting, ...], bool]:
    """The curves' settings, and whether line b must be turned round to put b[0] on the same side as a[0]."""
    if not isinstance(node, Sequence) or len(node.items) not in (1, 2) or not isinstance(node.items[0], Sequence):
        example = f"[[{a[0].name}, {b[1].name}]]"
        remedy = f"list one curve for a single slip, such as {example}, or two for a double slip"
        fields.fault(node.location, f"curves of {what} is not a list of one or two pairs of edges", remedy)
        return (), False
    pairs = [fields.pair(item, f"a curve of {what}") for item in node.items]
    if not all([pair and _joins_the_lines(fields, pair, a, b, what) for pair in pairs]):  # noqa: C419 (report each)
        return (), False
    written = [(pair[0].name, pair[1].name) for pair in pairs if pair]
    for turned in (False, True):
        b1, b2 = reversed(b) if turned else b
        free = {Setting.A_TO_B: (a[0].name, b2.name), Setting.B_TO_A: (b1.name, a[1].name)}
        found = []
        for pair in written:
            # With looped edges both curves can have the same two names, and then their order tells them apart.
            if fits := [s for ends in (pair, pair[::-1]) for s in free if free[s] == ends]:
                found.append(fits[0])
                del free[fits[0]]
        if len(found) == len(written):
            return tuple(found), turned
    remedy = "the second curve of a double slip joins the two edges that the first leaves out"
    fields.fault(node.items[1].location, f"the two curves of {what} share an edge", remedy)
    return (), False


def _joins_the_lines(fields: Fields, curve: _Pair, a: _Pair, b: _Pair, what: str) -> bool:
    on_a, on_b = [edge.name for edge in a], [edge.name for edge in b]
    one, other = curve[0].name, curve[1].name
    if (one in on_a and other in on_b) or (one in on_b and other in on_a):
        return True
    strangers = [edge for edge in curve if edge.name not in on_a + on_b]
    for name, at in strangers:
        cause = f"a curve of {what} names '{name}', which is on neither of its lines"
        fields.fault(at, cause, suggest(name, on_a + on_b))
    if not strangers:
        cause = f"a curve of {what} joins '{one}' and '{other}', which are on the same line"
        fields.fault(curve[0].location, cause, "name one edge of line a and one of line b")
    return False
