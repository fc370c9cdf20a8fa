"""Reads where a RailJSON object stands. `lengths` has each track section's, by its id."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import islice

from interlock_fv.formats.places import Port
from interlock_fv.formats.railjson.values import Value
from interlock_fv.source.errors import suggest
from interlock_fv.source.numbers import Exact, spell

_ROUNDING = Fraction(1, 1000)  # metres by which a position that was worked out in floating point may miss an end


def track_of(lengths: Mapping[str, Exact], value: Value) -> str | None:
    """The id of the track section that a value refers to."""
    track = value.name()
    if track and track not in lengths:
        near = suggest(track, islice(lengths, 200), "add it under track_sections, or correct the id")
        value.fault(f"there is no track section '{track}'", near)
    return track if track in lengths else None


def end_of(lengths: Mapping[str, Exact], value: Value) -> Port | None:
    """The `track` and `endpoint` of a port."""
    track, endpoint = track_of(lengths, value["track"]), value["endpoint"]
    if endpoint.raw not in ("BEGIN", "END"):
        endpoint.expected('"BEGIN" or "END"')
        return None
    if track is None:
        return None
    return Port(track, 0, True) if endpoint.raw == "BEGIN" else Port(track, lengths[track], False)


def spot_of(lengths: Mapping[str, Exact], value: Value) -> tuple[str, Exact] | None:
    """The `track` and `position` of an object."""
    track, pos = track_of(lengths, value["track"]), value["position"].number()
    if track is None or pos is None:
        return None
    length = lengths[track]
    pos = next((end for end in (0, length) if -_ROUNDING < pos - end < _ROUNDING), pos)
    if not 0 <= pos <= length:
        cause = f"position {spell(pos)} m is outside track section '{track}' (0 to {spell(length)} m)"
        value["position"].fault(cause, "correct it, or the section's length")
        return None
    return track, pos
