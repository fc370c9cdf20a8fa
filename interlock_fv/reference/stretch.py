"""A way and where it lies along one train's path coordinates."""

from __future__ import annotations

from dataclasses import dataclass

from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Way


@dataclass(frozen=True, slots=True)
class Stretch:
    way: Way
    begin: Exact
    end: Exact


def turned(path: list[Stretch]) -> list[Stretch]:
    """The same track, as seen from the other cab."""
    return [Stretch(stretch.way.opposite, -stretch.end, -stretch.begin) for stretch in reversed(path)]
