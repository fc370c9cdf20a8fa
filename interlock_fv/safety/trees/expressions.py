"""Works out the parameters and probabilities in Open-PSA files."""

from __future__ import annotations

import math
import operator
import re
from functools import reduce
from typing import NamedTuple

from interlock_fv.safety.trees.definitions import PARAMETER, Definition, Definitions, in_order
from interlock_fv.source.errors import suggest
from interlock_fv.source.xmltree import Element

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}
_KNOWN = ("float", "int", PARAMETER, "exponential", "system-mission-time", "neg", *_ARITHMETIC)
_UNITS = ("bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands")
_RATE_AND_TIME = {(rate, time) for base in ("hours", "years") for rate in ("", f"{base}-1") for time in ("", base)}


class _Value(NamedTuple):
    number: float
    unit: str = ""


class Expressions:
    """A value is None once its fault has been recorded."""

    def __init__(self, definitions: Definitions, mission_hours: float) -> None:
        self._definitions, self._fault = definitions, definitions.fault
        self._mission = _Value(mission_hours, "hours")
        self.uses_mission_time = False
        self._targets = {
            element: definitions.find(element, one.scope)
            for one in definitions.all
            for element in (one.body.walk() if one.body else ())
            if element.tag == PARAMETER
        }
        bodies = {one.name: (one.element, one.body) for one in definitions.all if one.kind == PARAMETER and one.body}
        uses = {
            name: [target.name for element in body.walk() if (target := self._targets.get(element))]
            for name, (_, body) in bodies.items()
        }
        places = {name: element.location for name, (element, _) in bodies.items()}
        self._parameters: dict[str, _Value | None] = {}
        for name in in_order(uses, places, definitions.faults):
            element, body = bodies[name]
            self._parameters[name] = self._in_unit(element, self._value(body))

    def probability(self, event: Definition) -> float | None:
        if event.body is None or (value := self._value(event.body)) is None:
            return None
        if not 0 <= value.number <= 1:
            self._fault(event.body, f"the probability of {event.name} is {value.number:g}", "give one from 0 to 1")
        return abs(value.number)

    def _value(self, element: Element) -> _Value | None:
        if element.tag not in _KNOWN:
            self._definitions.unsupported(element, "as a value", _KNOWN)
            return None
        if element.tag == PARAMETER:
            target = self._targets[element]
            return self._in_unit(element, self._parameters.get(target.name) if target else None)
        is_number, is_time = element.tag in ("float", "int"), element.tag == "system-mission-time"
        self._definitions.attributes(element, *["value"] * is_number, *["unit"] * is_time)
        count = len(element.children)
        wanted = 0 if is_number or is_time else {"neg": 1, "exponential": 2}.get(element.tag, max(count, 1))
        if count != wanted:
            self._fault(element, f"<{element.tag}> has {count} values inside it", f"give it {wanted}")
            return None
        if is_time:
            self.uses_mission_time = True
            return self._in_unit(element, self._mission)
        if is_number:
            text = element.get("value")
            if _NUMBER.fullmatch(text) and math.isfinite(float(text)):
                return _Value(float(text))
            self._fault(element, f"the value '{text[:40]}' is not a number", 'write value="0.002" or value="2e-3"')
            return None
        values = [value for value in map(self._value, element.children) if value]
        return self._operation(element, values) if len(values) == count else None

    def _operation(self, element: Element, values: list[_Value]) -> _Value | None:
        if element.tag == "exponential":
            return self._exponential(element, *values)
        numbers = [value.number for value in values]
        # A product may be a conversion, so only a sum keeps its unit.
        units = sorted({value.unit for value in values if value.unit and element.tag not in ("mul", "div")})
        if element.tag == "neg":
            return _Value(-numbers[0], *units)
        if len(units) > 1:
            self._fault(element, f"<{element.tag}> mixes {' and '.join(units)}", "units are not converted: use one")
        elif element.tag == "div" and 0 in numbers[1:]:
            self._fault(element, "<div> divides by 0", "correct its values")
        elif not math.isfinite(result := reduce(_ARITHMETIC[element.tag], numbers)):
            self._fault(element, f"the result of <{element.tag}> is too large", "correct its values")
        else:
            return _Value(result, *units)
        return None

    def _exponential(self, element: Element, rate: _Value, time: _Value) -> _Value | None:
        if rate.number < 0 or time.number < 0:
            self._fault(element, "<exponential> has a negative rate or time", "give the rate and then the time")
        elif (rate.unit, time.unit) not in _RATE_AND_TIME:
            cause = f"<exponential> has a rate in {rate.unit or 'no unit'} and a time in {time.unit or 'no unit'}"
            self._fault(element, cause, "units are not converted: give the rate in hours-1 and then the time in hours")
        else:
            return _Value(-math.expm1(-rate.number * time.number))
        return None

    def _in_unit(self, element: Element, value: _Value | None) -> _Value | None:
        unit = element.get("unit")
        if unit and unit not in _UNITS:
            self._fault(element, f"the unit '{unit}' is unknown", suggest(unit, _UNITS))
            return None
        if value is None or unit in ("", "bool", "int", "float"):
            return value
        if value.unit not in ("", unit):
            self._fault(element, f"a value in {value.unit} is used in {unit}", "units are not converted: use one")
            return None
        return _Value(value.number, unit)
