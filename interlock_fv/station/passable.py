"""Finds the passages on which a train would need its junction locked for two settings at once."""

from __future__ import annotations

from collections.abc import Iterator

from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Arm, Junction, Setting, Way
from interlock_fv.station.track import Span, Track


def blocked(track: Track, junction: Junction) -> Iterator[tuple[Setting, Arm]]:
    """Each blocked setting, with an arm whose zone no run leaves without touching that of a conflicting arm."""
    zones = [(arm, span) for arm in junction.arms for span in track.zone(arm.way, arm.obstruction.metres).spans]
    if len({span.edge for _, span in zones}) == len(zones):
        return
    for setting, one, other in junction.passages:
        barred = [span for arm, span in zones if setting not in junction.settings(arm)]
        if stuck := next((arm for arm in (one, other) if not _gets_clear(track, arm, barred)), None):
            yield setting, stuck


def _gets_clear(track: Track, arm: Arm, barred: list[Span]) -> bool:
    """Whether some run along the arm passes its obstruction point, or ends, without touching a barred span."""
    pending: list[tuple[Way, Exact]] = [(arm.way, arm.obstruction.metres)]
    seen = set()
    while pending:
        way, left = pending.pop()
        _, low, high = track.span(way, 0, min(left, track.length(way)))
        if way in seen or any(span.edge == way.edge and span.low <= high and low <= span.high for span in barred):
            continue
        seen.add(way)
        if left <= track.length(way) or not track.links[way]:
            return True
        pending += [(link.target, left - track.length(way)) for link in track.links[way]]
    return False
