"""Checks JSON against a declared shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import NoneType
from typing import Any, NamedTuple, TypeAlias

from interlock_fv.source.jsontree import Trail

# A shape is a `Leaf`, `Maybe` or `Table`, a list of one shape for an array, or a dict of shapes for an object.
Shape: TypeAlias = Any


class Misfit(NamedTuple):
    """`trail` is the keys and indices that lead to the value."""

    trail: Trail
    cause: str


@dataclass(frozen=True)
class Leaf:
    description: str
    fits: Callable[[Any], bool]


@dataclass(frozen=True)
class Maybe:
    """A key that may be absent or null. It is then set to `default()`."""

    shape: Shape
    default: Callable[[], Any] = NoneType


@dataclass(frozen=True)
class Table:
    """An object whose keys are names."""

    values: Shape


def one_of(*words: str) -> Leaf:
    return Leaf(f"one of {', '.join(words)}", lambda value: isinstance(value, str) and value in words)


def misfits(value: Any, shape: Shape, trail: Trail = ()) -> Iterator[Misfit]:
    """Fills in defaults on its way. Keys that the shape does not name are left alone: a format may gain some."""
    if isinstance(shape, Leaf):
        if not shape.fits(value):
            yield Misfit(trail, f"is not {shape.description}")
    elif isinstance(shape, list):
        if not isinstance(value, list):
            yield Misfit(trail, "is not a list")
            return
        for index, item in enumerate(value):
            yield from misfits(item, shape[0], (*trail, index))
    elif not isinstance(value, dict):
        yield Misfit(trail, "is not an object")
    elif isinstance(shape, Table):
        for key, item in value.items():
            yield from misfits(item, shape.values, (*trail, key))
    else:
        for key, part in shape.items():
            if isinstance(part, Maybe) and value.get(key) is None:
                value[key] = part.default()
                if value[key] is not None:
                    yield from misfits(value[key], part.shape, (*trail, key))
            elif key in value:
                yield from misfits(value[key], part.shape if isinstance(part, Maybe) else part, (*trail, key))
            else:
                yield Misfit(trail, f"lacks the key '{key}'")
