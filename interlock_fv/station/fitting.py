"""Shortens an imported junction's assumed distances where they would close track that trains do use.

Where two legs meet again within a few metres, as in a slip that is drawn as four switches, the usual distances
overlap, and no setting of the junction would let a train through.
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction

from interlock_fv.source.numbers import Exact, exact
from interlock_fv.station.model import Arm, Distance, Junction, Passage, Station
from interlock_fv.station.passable import blocked
from interlock_fv.station.track import Track

_STEP = Fraction(1, 10)
_SHORTENED = "shortened, as the legs meet again and a longer zone would let no train pass"


def fit_assumed_values(station: Station) -> Station:
    """An engineer's own value is never changed, nor is anything on an arm with their obstruction point."""
    track = Track(station)
    fitted = {name: found for name, junction in station.junctions.items() if (found := _fitted(track, junction))}
    if not fitted:
        return station
    note = f"assumed distances are shortened where they would let no train pass, so survey these: {', '.join(fitted)}"
    return replace(station, junctions={**station.junctions, **fitted}, notes=(*station.notes, note))


def _fitted(track: Track, junction: Junction) -> Junction | None:
    if not any(blocked(track, junction)):
        return None
    caps = range(1, int(max(arm.obstruction.metres for arm in junction.arms) / _STEP) + 1)
    open_caps = bisect_left(caps, True, key=lambda cap: any(blocked(track, _capped(junction, exact(cap * _STEP)))))
    return _capped(junction, exact(open_caps * _STEP)) if open_caps else None


def _capped(junction: Junction, cap: Exact) -> Junction:
    arms = {arm.name: _capped_arm(arm, cap) if arm.obstruction.assumed else arm for arm in junction.arms}
    passages = tuple(Passage(setting, arms[one.name], arms[other.name]) for setting, one, other in junction.passages)
    return replace(junction, arms=tuple(arms.values()), passages=passages)


def _capped_arm(arm: Arm, cap: Exact) -> Arm:
    def capped(value: Distance | None) -> Distance | None:
        too_long = value and value.assumed and value.metres > cap
        return value._replace(metres=cap, assumed=_SHORTENED) if value and too_long else value

    blade, fouling = capped(arm.blade), capped(arm.fouling)
    reach = max(value.metres for value in (blade, fouling) if value)
    return replace(arm, obstruction=arm.obstruction._replace(metres=reach), blade=blade, fouling=fouling)
