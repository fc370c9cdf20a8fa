"""Works out what a railML 2 `switch` or `crossing` is, from its own attributes."""

from __future__ import annotations

from typing import NamedTuple

from interlock_fv.formats.railml2.elements import Turnout
from interlock_fv.source.xmltree import Element
from interlock_fv.station.model import Kind, Setting

# A turnout's ports: its host track towards the begin and towards the end, then its connections in the file's order.
LOW, HIGH, BRANCH = 0, 1, 2

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_CURVE_COUNTS = {"simpleCrossing": 0, "simpleSwitchCrossing": 1, "doubleSwitchCrossing": 2}


class Shape(NamedTuple):
    """`ports` are in the order of the junction's arms. `assumption` says what had to be decided, if anything."""

    kind: Kind
    ports: tuple[int, ...]
    curves: tuple[Setting, ...] = ()
    assumption: str = ""
    note: str = ""


def shape_of(turnout: Turnout) -> Shape | str:
    """The junction's shape, or why it cannot be understood."""
    return _switch(turnout) if turnout.element.tag == "switch" else _crossing(turnout)


def _switch(turnout: Turnout) -> Shape | str:
    """
    outgoing:  LOW --+-- HIGH      incoming:  LOW --+-- HIGH
                      `-- BRANCH          BRANCH --'
    """
    if len(turnout.connections) != 1:
        return f"it has {len(turnout.connections)} connections, and only a switch with one branch is understood"
    if turnout.element.get("type") == "threeWaySwitch":
        return "it is a three-way switch, and only a switch with one branch is understood"
    branch = turnout.connections[0]
    orientation = branch.get("orientation")
    if orientation not in ("outgoing", "incoming"):
        return f"its orientation is {_quoted(orientation)}, so its trunk is not known"
    trunk, onward = (LOW, HIGH) if orientation == "outgoing" else (HIGH, LOW)
    branch_is_normal, assumption = _normal_leg(turnout.element, branch)
    legs = (BRANCH, onward) if branch_is_normal else (onward, BRANCH)
    note = "its branch is marked as not passable, and is verified as usable" if _passable(branch) is False else ""
    return Shape(Kind.SWITCH, (trunk, *legs), (), assumption, note)


def _normal_leg(switch: Element, branch: Element) -> tuple[bool, str]:
    """Whether the branch is the normal leg, and the assumption behind that if the file does not settle it."""
    normal, onward, course = switch.get("normalPosition"), switch.get("trackContinueCourse"), branch.get("course")
    if normal in ("straight", "left", "right") and onward != course:
        if normal in (course, onward):
            return normal == course, ""
        if course and not onward:
            return False, ""
    why = f"normalPosition '{normal}' does not single out a leg" if normal else "the file gives no normalPosition"
    if course == "straight" != onward:
        return True, f"the straight branch is taken as the normal leg, as {why}"
    return False, f"the track that the switch stands on is taken as the normal leg, as {why}"


def _crossing(turnout: Turnout) -> Shape | str:
    """Line a is the host track. Line b comes in on the LOW side and goes out on the HIGH side."""
    if len(turnout.connections) != 2:
        return f"a crossing needs two connections, and it has {len(turnout.connections)}"
    kind = turnout.element.get("type")
    if kind and kind not in _CURVE_COUNTS:
        return f"its type '{kind}' is not known"
    sides = [connection.get("orientation") for connection in turnout.connections]
    order = (1, 0) if sides[0] == "outgoing" or sides[1] == "incoming" else (0, 1)
    ports = (LOW, HIGH, BRANCH + order[0], BRANCH + order[1])
    incoming, outgoing = (_passable(turnout.connections[index]) for index in order)
    marks = {Setting.A_TO_B: outgoing, Setting.B_TO_A: incoming}
    curves = tuple(curve for curve, passable in marks.items() if passable)
    assumption = note = ""
    if kind == "doubleSwitchCrossing":
        curves = tuple(marks)
        if False in marks.values():
            note = "a curve is marked as not passable, and is verified as usable"
    elif kind == "simpleSwitchCrossing":
        curves = curves or tuple(curve for curve, passable in marks.items() if passable is None)
        if len(curves) != 1:
            return "it is a single slip, and `passable` on its connections does not say which curve it has"
    elif kind and curves:
        return "it is a simpleCrossing, and yet a connection is marked as passable"
    elif not kind and None in marks.values():
        assumption = f"it is taken as a {('diamond', 'single slip')[len(curves)]}, as the file gives no type"
    if curves and sorted(sides) != ["incoming", "outgoing"]:
        return "it is a slip, and its connections are not one incoming and one outgoing"
    return Shape(Kind.SLIP if curves else Kind.DIAMOND, ports, curves, assumption, note)


def _passable(connection: Element) -> bool | None:
    return _BOOLEANS.get(connection.get("passable").lower())


def _quoted(value: str) -> str:
    return f"'{value}'" if value else "not given"
