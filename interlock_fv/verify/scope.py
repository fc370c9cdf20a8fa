"""Works out what a verdict rests on and leaves out: counts, assumed values, track not covered, warnings."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from interlock_fv.results import Exclusion, Remark
from interlock_fv.source.numbers import spell
from interlock_fv.station.counts import source_counts
from interlock_fv.station.defaults import assumed_values
from interlock_fv.station.model import Station
from interlock_fv.verify.availability import blocked_passages
from interlock_fv.verify.data import slacks
from interlock_fv.verify.facts import Binding

ALLOWED = "--allow-partial"


def counts(station: Station) -> dict[str, int]:
    return {"edges": len(station.edges), **source_counts(station), "routes": 0}


def assumed(station: Station) -> Iterator[Remark]:
    for owner, distance in assumed_values(station):
        message = f"{distance.label} of {owner}: {spell(distance.metres)} m, {distance.assumed}"
        yield Remark((owner,), message, distance.location)
    for assumption in station.assumptions:
        yield Remark((assumption.name,), f"{assumption.name}: {assumption.text}", assumption.location)


def not_covered(binding: Binding, allow_partial: bool) -> Iterator[Exclusion]:
    station = binding.station
    found = {(gap.name, f"{gap.name}: {gap.cause}"): gap.location for gap in station.gaps}
    reported = set()
    for junction, distance, boundary in reversed(binding.overhangs):  # an arm's fouling zone before its blade
        if (junction.name, boundary) not in reported:
            reported.add((junction.name, boundary))
            message = (
                f"{junction.name}: its {distance.label} ({spell(distance.metres)} m) lies past the boundary {boundary},"
                " where other trains cannot be seen"
            )
            found[junction.name, message] = distance.location
    for (name, message), location in sorted(found.items(), key=lambda entry: entry[1]):
        reason = station.out_of_scope.get(name)
        yield Exclusion((name,), message, location, f"out of scope: {reason}" if reason else ALLOWED * allow_partial)


def warnings(binding: Binding, unreachable: list[str], explained: Collection[str]) -> Iterator[Remark]:
    """`explained` names the junctions that have a finding or are not covered."""
    yield from blocked_passages(binding)
    if unreachable:
        message = "no train can reach {}: there is no boundary there and no room to stand clear of the junctions"
        names = ", ".join(unreachable[:5]) + (f" and {len(unreachable) - 5} more" if len(unreachable) > 5 else "")
        yield Remark(tuple(unreachable), message.format(names), binding.station.edges[unreachable[0]].location)
    short = {slack: junction for slack, junction in slacks(binding) if slack.metres < 0}
    for slack, junction in short.items():
        if junction.name not in explained:
            message = f"{slack.what} is {spell(-slack.metres)} m inside what it protects, although no accident follows"
            yield Remark((junction.name,), f"{message}; check the lengths and move it out", slack.location)
