"""Turns longitude and latitude into metres, over distances at which the earth is as good as flat."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from typing import TypeAlias

# A point is a complex number: longitude + latitude * 1j in degrees, or east + north * 1j in metres.
Projection: TypeAlias = Callable[[complex], complex]

_RADIUS = 6_378_137.0  # WGS 84
_ECCENTRICITY_SQUARED = 0.00669437999014


def flat_round(origin: complex) -> Projection:
    """Metres east and north of `origin`."""
    east, north = _metres_per_degree(origin.imag)
    return lambda point: complex((point.real - origin.real) * east, (point.imag - origin.imag) * north)


def flat_among(points: Collection[complex]) -> Projection:
    """Metres east and north of the middle of the points."""
    across, up = [point.real for point in points], [point.imag for point in points]
    return flat_round(complex(min(across) + max(across), min(up) + max(up)) / 2)


def metres_between(one: complex, other: complex) -> float:
    east, north = _metres_per_degree((one.imag + other.imag) / 2)
    return math.hypot((one.real - other.real) * east, (one.imag - other.imag) * north)


def distance_to_segment(point: complex, start: complex, end: complex) -> float:
    """All three in metres."""
    along = 0.0 if start == end else min(1.0, max(0.0, ((point - start) / (end - start)).real))
    return abs(point - start - along * (end - start))


def _metres_per_degree(latitude: float) -> tuple[float, float]:
    angle = math.radians(latitude)
    squeeze = 1 - _ECCENTRICITY_SQUARED * math.sin(angle) ** 2
    across = math.radians(_RADIUS) / math.sqrt(squeeze)
    return across * math.cos(angle), across * (1 - _ECCENTRICITY_SQUARED) / squeeze
