"""A simulation's outcome as terminal text and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

from interlock_fv.reference.crossings.controllers import why_no_reference
from interlock_fv.reference.simulation.outcome import Call, CrossingTally, Headway, Outcome
from interlock_fv.report.text import aligned, plain
from interlock_fv.source.numbers import Exact, rounded_down, spell
from interlock_fv.station.model import Station

_MOST_CALLS = 20


def simulation_text(outcome: Outcome, all_calls: bool = False) -> str:
    """A long list of calls is cut down to the most delayed, unless `all_calls` is set."""
    traffic = "random traffic" if outcome.scenario is None else outcome.scenario
    lines = [
        f"{outcome.station}: {traffic}, seed {outcome.seed}",
        f"{_clock(outcome.start)} to {_clock(outcome.end)}, {outcome.cycles:,} cycles",
        ", ".join(f"{what} {count:,}" for what, count in outcome.counts.items()),
        *_calls(outcome.calls, all_calls),
        *_headways(outcome.headways),
        *_crossings(outcome.crossings),
        "",
        *_verdict(outcome),
    ]
    return "".join(f"{plain(line)}\n" for line in lines)


def not_modelled(station: Station) -> list[str]:
    """A sentence for each thing that the simulation runs without."""
    if station.signalling.routes and station.crossings:
        return ["Not covered: with a control table, this runs the interlocking without the level crossings."]
    return [plain(f"Not covered: {why}.") for why in map(why_no_reference, station.crossings.values()) if why]


def _crossings(tallies: Sequence[CrossingTally]) -> Iterator[str]:
    rows = []
    for one in tallies:
        shortest = "-" if one.shortest_warning is None else f"{rounded_down(one.shortest_warning)} s"
        counts = (f"{count:,}" for count in (one.closures, one.passages))
        rows.append((one.name, *counts, shortest, f"{spell(one.needed_warning)} s", f"{one.unanswered:,}"))
    if rows:
        yield ""
    yield from _table(
        ("crossing", "closures", "trains", "shortest warning", "needed", "events with no transition"), rows
    )


def _calls(calls: Sequence[Call], all_calls: bool) -> Iterator[str]:
    if not calls:
        return
    yield ""
    if any(call.planned_arrival is not None or call.planned_departure is not None for call in calls):
        delays = [call.delay for call in calls if call.delay]
        worst = f", by at most {spell(max(delays))} s" if delays else ""
        yield f"{len(delays)} of {len(calls)} calls late{worst}"
    if len(calls) > _MOST_CALLS and not all_calls:
        calls = sorted((call for call in calls if call.delay), key=lambda call: -call.delay)[:_MOST_CALLS]
        yield f"{'The most delayed follow. ' if calls else ''}--calls lists them all."
    rows = [(c.train, c.way.edge, _clock(c.arrived), _clock(c.departed), f"{spell(c.delay)} s") for c in calls]
    yield from _table(("train", "stop", "arrived", "departed", "delay"), rows)


def _headways(headways: list[Headway]) -> Iterator[str]:
    least: dict[str, Headway] = {}
    for headway in sorted(headways, key=lambda headway: headway.seconds):
        least.setdefault(headway.edge, headway)
    if least:
        yield ""
        yield "Least headway, from a departure to the next arrival"
    rows = [(h.edge, f"{spell(h.seconds)} s", h.leader, h.follower) for h in sorted(least.values())]
    yield from _table(("stop", "headway", "leader", "follower"), rows)


def _verdict(outcome: Outcome) -> Iterator[str]:
    if outcome.hazard:
        yield f"HAZARD {outcome.hazard.id} at {_clock(outcome.end)}: {outcome.hazard}"
    elif outcome.unfinished:
        yield f"No hazard, but the timetable had not finished by {_clock(outcome.end)}"
        yield from (f"  {train}: {why}" for train, why in outcome.unfinished.items())
    else:
        yield "No hazard in this run. That is not a proof: `verify` covers every run."


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return aligned((heading, *rows)) if rows else []


def _clock(time: Exact | None) -> str:
    if time is None:
        return "-"
    minutes, tenths = divmod(int(time * 10), 600)
    return f"{minutes // 60:02}:{minutes % 60:02}:{tenths // 10:02}.{tenths % 10}"


def simulation_json(outcome: Outcome) -> str:
    """Times are seconds after midnight."""
    hazard = outcome.hazard
    document = {
        "format": 1,
        "station": outcome.station,
        "scenario": outcome.scenario,
        "seed": outcome.seed,
        "cycles": outcome.cycles,
        "start": outcome.start,
        "end": outcome.end,
        "counts": outcome.counts,
        "hazard": hazard and {"id": hazard.id, "place": hazard.place, "trains": hazard.trains, "message": str(hazard)},
        "unfinished": outcome.unfinished,
        "calls": [
            {
                "train": call.train,
                "edge": call.way.edge,
                "planned_arrival": call.planned_arrival,
                "arrived": call.arrived,
                "planned_departure": call.planned_departure,
                "departed": call.departed,
                "delay": call.delay,
            }
            for call in outcome.calls
        ],
        "headways": [headway._asdict() for headway in outcome.headways],
        "crossings": [tally._asdict() for tally in outcome.crossings],
    }
    return json.dumps(document, indent=2, default=float) + "\n"
