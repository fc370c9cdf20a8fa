"""Fills in the braking figures that a signal's entry omits."""

from __future__ import annotations

from fractions import Fraction
from math import ceil

from interlock_fv.source.errors import Location
from interlock_fv.source.numbers import Exact, spell
from interlock_fv.station.model import Edge
from interlock_fv.station.signalling import Figure, Signal

SPEED = 60  # km/h, on an edge that gives none
DECELERATION = Fraction(7, 10)  # m/s²
REACTION = 3  # seconds before the brakes act
FIGURES = {"stopping_time": "s", "braking_distance": "m", "overrun": "m"}


def make_signal(name: str, edge: Edge, forward: bool, at: Exact, location: Location, **given: Figure | None) -> Signal:
    """`given` may hold any of FIGURES."""
    km_h = edge.speed or SPEED
    speed = km_h * Fraction(5, 18)
    why = f"worked out for {spell(km_h)} km/h, as the file gives none"
    time = Figure(ceil(REACTION + speed / DECELERATION), location, why)
    distance = Figure(ceil(speed * REACTION + speed**2 / (2 * DECELERATION)), location, why)
    overrun = Figure(0, location, "the default, as the file gives none")
    figures = (given.get(key) or default for key, default in zip(FIGURES, (time, distance, overrun), strict=True))
    return Signal(name, edge.name, forward, at, next(figures), next(figures), next(figures), location)
