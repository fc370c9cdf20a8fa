"""Runs a scenario, first closing one train up behind the others if it asks for that."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

from interlock_fv.reference.simulation.outcome import Outcome
from interlock_fv.reference.simulation.scenario import Scenario
from interlock_fv.reference.simulation.timetable import Timetable
from interlock_fv.reference.simulation.units import polls, seconds
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Station


def run_scenario(station: Station, scenario: Scenario, seed: int = 0, record: bool = False) -> Outcome:
    return Timetable(station, closed_up(station, scenario, seed), seed).run(record)


def closed_up(station: Station, scenario: Scenario, seed: int) -> Scenario:
    """The scenario with its `close_up` train at the earliest start from which it reaches each stop as if alone.

    The search runs from just after the train ahead to the start that the file gives, which stays if none is clear.
    """
    follower = next((service for service in scenario.services if service.name == scenario.close_up), None)
    if follower is None:
        return scenario
    others = tuple(service for service in scenario.services if service is not follower)

    def starting(poll: int) -> Scenario:
        return replace(scenario, services=(*others, replace(follower, at=seconds(poll))))

    def running_times(trial: Scenario) -> list[Exact]:
        calls = Timetable(station, trial, seed).run().calls
        return [call.arrived - trial.services[-1].at for call in calls if call.train == follower.name]

    latest = polls(follower.at)
    alone = running_times(replace(scenario, services=starting(latest).services[-1:]))
    earliest = max((polls(service.at) + 1 for service in others if service.at < follower.at), default=latest)
    too_soon = bisect_left(range(earliest, latest), True, key=lambda poll: running_times(starting(poll)) == alone)
    return starting(earliest + too_soon)
