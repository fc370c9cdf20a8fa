"""Polls and millimetres: the whole numbers in which the simulator counts."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

from interlock_fv.source.numbers import Exact, exact
from interlock_fv.station.model import Arm, Distance, Passage, Station, System

POLLS_PER_SECOND = 2
MILLIMETRES = 1000


def polls(duration: Exact) -> int:
    return math.ceil(duration * POLLS_PER_SECOND)


def seconds(count: int) -> Exact:
    return exact(Fraction(count, POLLS_PER_SECOND))


def per_poll(kilometres_per_hour: Exact) -> int:
    """A speed in millimetres for each poll, rounded down."""
    return max(1, kilometres_per_hour * 1000 * MILLIMETRES // (3600 * POLLS_PER_SECOND))


def per_poll_squared(metres_per_second_squared: Exact) -> int:
    return max(1, metres_per_second_squared * MILLIMETRES // POLLS_PER_SECOND**2)


def scaled(station: Station, factor: int) -> Station:
    """The same station in a smaller unit. Nothing is rounded: the gain is that `int` is faster than `Fraction`."""

    def distance(value: Distance) -> Distance:
        return value._replace(metres=exact(value.metres * factor))

    def arm(old: Arm) -> Arm:
        blade, fouling = (distance(value) if value else None for value in (old.blade, old.fouling))
        return replace(old, obstruction=distance(old.obstruction), blade=blade, fouling=fouling)

    system = station.system
    return replace(
        station,
        system=System(distance(system.position_error), distance(system.front_margin), distance(system.rear_margin)),
        edges={name: replace(edge, length=exact(edge.length * factor)) for name, edge in station.edges.items()},
        junctions={
            name: replace(
                junction,
                arms=tuple(map(arm, junction.arms)),
                passages=tuple(Passage(p.setting, arm(p.one), arm(p.other)) for p in junction.passages),
            )
            for name, junction in station.junctions.items()
        },
    )
