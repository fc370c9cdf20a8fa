"""Counts a station's objects by what its source calls them, which is not always how they are modelled."""

from __future__ import annotations

from collections import Counter

from interlock_fv.station.model import Counted, Station

_PLURALS = {
    Counted.SWITCH: "switches",
    Counted.SLIP: "slips",
    Counted.DIAMOND: "diamonds",
    Counted.CROSSING: "crossings",
}


def source_counts(station: Station) -> dict[str, int]:
    """The switches, slips, diamonds and level crossings among the junctions and the gaps."""
    found = Counter(junction.counts_as or Counted(junction.kind) for junction in station.junctions.values())
    found.update(gap.counts_as for gap in station.gaps)
    found[Counted.CROSSING] += len(station.crossings)
    return {plural: found[counted] for counted, plural in _PLURALS.items()}
