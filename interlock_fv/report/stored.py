"""Reads a result that `verify --json` wrote, and refuses one that cannot be drawn or replayed."""

from __future__ import annotations

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from interlock_fv.report.as_json import FORMAT
from interlock_fv.report.shapes import Leaf, Maybe, Misfit, Table, misfits, one_of
from interlock_fv.source.errors import Fault, InputError, Location, refuse
from interlock_fv.source.files import read_text
from interlock_fv.source.jsontree import JsonDocument, Trail

_MOST_FAULTS = 10
_REMEDY = "write the result again with `interlock-fv verify --json`"
_EXACT = re.compile(r"-?[0-9]{1,100}(\.[0-9]{1,100}|/[1-9][0-9]{0,100})?")
_ARMS = {
    "switch": ["trunk", "normal", "reverse"],
    "diamond": ["a1", "a2", "b1", "b2"],
    "slip": ["a1", "a2", "b1", "b2"],
}

TEXT = Leaf("text", lambda value: isinstance(value, str))
FLAG = Leaf("true or false", lambda value: isinstance(value, bool))
COUNT = Leaf("a whole number", lambda value: type(value) is int and 0 <= value < 2**53)
NUMBER = Leaf("a finite number", lambda value: type(value) in (int, float) and abs(value) < 1e300)
EXACT = Leaf('an exact number such as "49.99"', lambda value: isinstance(value, str) and bool(_EXACT.fullmatch(value)))
_LENGTH = Leaf('a length above 0, such as "400"', lambda value: EXACT.fits(value) and Fraction(value) > 0)
_BOUND = Leaf('"any" or a whole number', lambda value: value == "any" or COUNT.fits(value))
_PAIR = Leaf("two exact numbers", lambda v: isinstance(v, list) and len(v) == 2 and all(map(EXACT.fits, v)))
_VERDICT = one_of("proved", "violated", "unknown")
_LOCATION = {"file": TEXT, "line": COUNT, "column": COUNT}
_REMARK = {"objects": [TEXT], "message": TEXT, "location": _LOCATION, "accepted": Maybe(TEXT)}
_SPANS = [{"edge": TEXT, "from": NUMBER, "to": NUMBER}]
_STEP = {
    "rule": TEXT,
    "text": TEXT,
    "trains": Table(_SPANS),
    "switches": Table(TEXT),
    "slips": Maybe(Table(TEXT), dict),
    "args": Maybe({}, dict),
    "motion": Maybe(Table({"length": EXACT, "rear": TEXT, "front": TEXT, "stop": TEXT, "committed": _SPANS}), dict),
    "holdings": Maybe(Table({"phase": TEXT, "rear": TEXT, "authority": TEXT, "held": _SPANS, "path": _SPANS}), dict),
    "controls": Maybe(Table({"commanded": TEXT, "detected": TEXT, "locked": TEXT}), dict),
    "hazards": Maybe([{"id": TEXT, "objects": [TEXT], "spans": _SPANS}], list),
}
_FINDING = {
    "verdict": _VERDICT,
    "objects": [TEXT],
    "message": TEXT,
    "location": _LOCATION,
    "source": Maybe({"before": TEXT, "after": TEXT}),
    "accident": Maybe(TEXT),
    "replayed_on_reference": Maybe(FLAG, bool),
    "trace": Maybe([_STEP], list),
}
_ARM = {
    "name": TEXT,
    "edge": TEXT,
    "forward": FLAG,
    "obstruction": EXACT,
    "blade": Maybe(EXACT),
    "fouling": Maybe(EXACT),
    "slack": EXACT,
    "assumed": [TEXT],
}
_LAYOUT = {
    "system": {"position_error": EXACT, "front_margin": EXACT, "rear_margin": EXACT},
    "edges": [{"name": TEXT, "from": TEXT, "to": TEXT, "length": _LENGTH}],
    "junctions": [{"name": TEXT, "kind": one_of(*_ARMS), "arms": [_ARM], "passages": Table([TEXT])}],
    "buffer_stops": [TEXT],
    "coordinates": Table(_PAIR),
}
_STATION = {
    "name": TEXT,
    "file": TEXT,
    "verdict": _VERDICT,
    "reasons": Maybe([TEXT], list),
    "counts": Table(COUNT),
    "assumed": [_REMARK],
    "warnings": Maybe([_REMARK], list),
    "notes": Maybe([TEXT], list),
    "scope": {
        "spec": Maybe(TEXT),
        "trains": _BOUND,
        "rounds": Maybe(_BOUND, lambda: "any"),
        "not_covered": [_REMARK],
        "spec_changes": Maybe([_REMARK], list),
        "assumptions": [TEXT],
    },
    "slack": Maybe([{"what": TEXT, "metres": EXACT}], list),
    "evidence": Maybe(Table(COUNT), dict),
    "properties": [{"id": TEXT, "title": Maybe(TEXT, str), "verdict": _VERDICT, "findings": [_FINDING]}],
    "sample": Maybe([_STEP], list),
    "layout": Maybe(_LAYOUT),
}
_DOCUMENT = {
    "verdict": _VERDICT,
    "stations": [_STATION],
    "errors": Maybe([{"location": _LOCATION, "cause": TEXT, "remedy": TEXT}], list),
}


@dataclass(frozen=True)
class StoredResult:
    """`document` is the JSON, with every optional key filled in. The values under a step's `args` are unchecked."""

    source: JsonDocument
    document: dict[str, Any]

    def locate(self, *trail: str | int) -> Location:
        """Where the value that these keys and indices lead to begins."""
        return self.source.locate(*trail)


def read_result(path: str) -> StoredResult:
    """Raises `InputError` unless the file is a well-formed result of this format."""
    text = read_text(path)
    source = JsonDocument(text, path)
    stored = StoredResult(source, json.loads(text, parse_int=_number, parse_float=_number, parse_constant=str))
    version = stored.document.get("format") if isinstance(stored.document, dict) else None
    if type(version) is int and version > FORMAT:
        cause = f"this result has format {version}, and this program reads format {FORMAT}"
        raise refuse(stored.locate("format"), cause, "use a later interlock-fv")
    if type(version) is not int or version != FORMAT:
        raise refuse(stored.locate("format"), f'this is not a result: it lacks "format": {FORMAT}', _REMEDY)
    found = list(islice(misfits(stored.document, _DOCUMENT), _MOST_FAULTS))
    found = found or list(islice(_contradictions(stored.document), _MOST_FAULTS))
    if found:
        raise InputError(*(Fault(stored.locate(*trail), f"{_name(trail)} {cause}", _REMEDY) for trail, cause in found))
    return stored


def _number(text: str) -> int | float | str:
    """One that a browser could not hold stays text, which no shape takes for a number."""
    if not math.isfinite(value := float(text)):
        return text
    return int(text) if len(text) < 20 and text.lstrip("-").isdigit() else value


def _name(trail: Trail) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in trail)[1:] or "the result"


def _contradictions(document: dict[str, Any]) -> Iterator[Misfit]:
    for number, station in enumerate(document["stations"]):
        if layout := station["layout"]:
            yield from _bad_track(layout, ("stations", number, "layout"))


def _bad_track(layout: dict[str, Any], trail: Trail) -> Iterator[Misfit]:
    ends: dict[str, list[tuple[str, bool]]] = defaultdict(list)
    names = set()
    for number, edge in enumerate(layout["edges"]):
        if edge["name"] in names:
            yield Misfit((*trail, "edges", number), "has the name of an earlier edge")
        names.add(edge["name"])
        ends[edge["from"]].append((edge["name"], True))
        ends[edge["to"]].append((edge["name"], False))
    for number, junction in enumerate(layout["junctions"]):
        here, arms = (*trail, "junctions", number), _ARMS[junction["kind"]]
        if [arm["name"] for arm in junction["arms"]] != arms:
            yield Misfit(here, f"does not have the arms {', '.join(arms)}")
        if sorted((arm["edge"], arm["forward"]) for arm in junction["arms"]) != sorted(ends.pop(junction["name"], [])):
            yield Misfit(here, "has arms that are not the edges at its node")
        if any(len(pair) != 2 or not set(pair) <= set(arms) for pair in junction["passages"].values()):
            yield Misfit((*here, "passages"), "does not join the junction's arms in pairs")
    for node, found in ends.items():
        if len(found) > 2:
            yield Misfit((*trail, "junctions"), f"lacks {node}, where {len(found)} edges meet")
