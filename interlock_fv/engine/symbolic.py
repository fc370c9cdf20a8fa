"""Values that may be known or left to the solver, and operations that fold whatever is known."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any, TypeAlias

from interlock_fv.engine.smtlib import constant, extreme
from interlock_fv.logic.terms import BOOL, REAL, Op, Value


class Unknown(str):
    """SMT-LIB text for a Boolean or a number."""

    __slots__ = ()


Truth: TypeAlias = bool | Unknown
# An element or enum member that is not known: each possible value with its condition. Exactly one of them is true.
Choice: TypeAlias = dict[Value, Truth]
Symbolic: TypeAlias = Value | Unknown | Choice

_FOLD: dict[Op, Any] = {Op.LT: operator.lt, Op.LE: operator.le, Op.EQ: operator.eq, Op.MAX: max, Op.MIN: min}
_FOLD |= {Op.ADD: operator.add, Op.SUB: operator.sub, Op.MUL: operator.mul}


def text(value: Any) -> str:
    return value if type(value) is Unknown else constant(value)


def invert(value: Truth) -> Truth:
    return Unknown(f"(not {value})") if type(value) is Unknown else not value


def combine(parts: Iterable[Truth], decides: bool) -> Truth:
    """`or` if a true part decides it, `and` if a false one does. Draws no more parts once it is decided."""
    open_parts: dict[Any, None] = {}
    for part in parts:
        if part is decides:
            return decides
        if type(part) is Unknown:
            open_parts[part] = None
    if len(open_parts) > 1:
        return Unknown(f"({'or' if decides else 'and'} {' '.join(open_parts)})")
    return next(iter(open_parts), not decides)


def both(*parts: Truth) -> Truth:
    return combine(parts, decides=False)


def either(*parts: Truth) -> Truth:
    return combine(parts, decides=True)


def options(value: Any) -> Choice:
    return value if type(value) is dict else {value: True}


def binary(op: Op, left: Any, right: Any) -> Any:
    if type(left) is dict or type(right) is dict:
        others = options(right)
        return either(*(both(when, others.get(value, False)) for value, when in options(left).items()))
    if type(left) is not Unknown and type(right) is not Unknown:
        return _FOLD[op](left, right)
    if op in (Op.ADD, Op.SUB) and right == 0:
        return left
    if op in (Op.MAX, Op.MIN):
        return Unknown(extreme(op, text(left), text(right)))
    return Unknown(f"({op} {text(left)} {text(right)})")


def select(condition: Truth, then: Any, otherwise: Any, of_type: str) -> Any:
    if type(condition) is not Unknown:
        return then if condition else otherwise
    if type(then) is type(otherwise) and then == otherwise:
        return then
    if of_type == BOOL and type(then) is bool:
        return either(condition, otherwise) if then else both(invert(condition), otherwise)
    if of_type == BOOL and type(otherwise) is bool:
        return either(invert(condition), then) if otherwise else both(condition, then)
    if of_type in (BOOL, REAL):
        return Unknown(f"(ite {condition} {text(then)} {text(otherwise)})")
    first, second = options(then), options(otherwise)
    return {v: select(condition, first.get(v, False), second.get(v, False), BOOL) for v in first | second}
