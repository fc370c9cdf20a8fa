"""Acceleration and braking curves. A speed is millimetres in one poll, and changes only between polls."""

from __future__ import annotations

from math import isqrt


def braking_distance(speed: int, braking: int) -> int:
    """How far a train runs in the polls after one at `speed`, if it loses `braking` in each."""
    steps = speed // braking
    return steps * speed - braking * steps * (steps + 1) // 2


def fastest(room: int, braking: int) -> int:
    """The highest speed for this poll that still lets the train stop within `room`."""
    if room <= 0:
        return 0
    steps = (isqrt(8 * (room // braking) + 1) - 1) // 2
    return (room + braking * steps * (steps + 1) // 2) // (steps + 1)


def fastest_before(limit: int, distance: int, braking: int) -> int:
    """The highest speed for this poll, with a speed limit that begins `distance` ahead."""
    return max(limit, fastest(distance + braking_distance(limit, braking), braking))
