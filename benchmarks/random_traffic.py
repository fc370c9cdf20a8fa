"""Runs random faulty traffic: it must find no hazard on the safe stations, and should find one on each faulty one."""

from __future__ import annotations

import statistics
import sys
import time
from collections import Counter
from pathlib import Path

import click

from interlock_fv.formats import load_station
from interlock_fv.reference.simulation.outcome import Outcome
from interlock_fv.reference.simulation.random_traffic import RandomTraffic
from interlock_fv.source.shipped import shipped
from interlock_fv.station.model import Station

RUN = 10_000  # cycles; each run ends with a silent train blocking the line, so many short ones cover more
FAULTY_SEEDS = 10


def one_run(station: Station, seed: int, cycles: int) -> Outcome:
    return RandomTraffic(station, seed, deadlock_check=seed % 2 == 0).run(cycles)


def travel_path_stations(folder: Path) -> list[Station]:
    """Faults in a level crossing or a control table are not this program's to find."""
    stations = map(load_station, sorted(folder.glob("*.yaml")))
    return [station for station in stations if not station.crossings and not station.signalling.routes]


def safe_stations(cycles: int) -> bool:
    stations = travel_path_stations(shipped("stations"))
    counts: Counter[str] = Counter()
    hazards, began = 0, time.process_time()
    for seed, done in enumerate(range(0, cycles, RUN)):
        outcome = one_run(stations[seed % len(stations)], seed, min(RUN, cycles - done))
        counts.update({"cycles": outcome.cycles, **outcome.counts})
        if outcome.hazard:
            hazards += 1
            click.echo(f"{outcome.station}, seed {seed}: {outcome.hazard}")
    click.echo(f"{len(stations)} safe stations: {hazards} hazards, {time.process_time() - began:.0f} s of CPU")
    click.echo(", ".join(f"{what} {count:,}" for what, count in counts.items()))
    return hazards == 0


def faulty_stations() -> bool:
    all_found = True
    for station in travel_path_stations(shipped("stations") / "faulty"):
        outcomes = [one_run(station, seed, 2 * RUN) for seed in range(FAULTY_SEEDS)]
        found = [(f"{o.hazard.id} at {o.hazard.place}", o.cycles) for o in outcomes if o.hazard]
        line = f"{Path(station.file).name}: found by {len(found)} of {FAULTY_SEEDS} seeds"
        if found:
            median = statistics.median_low(cycles for _, cycles in found)
            line += f", median {median:,} cycles: {', '.join(sorted({what for what, _ in found}))}"
        click.echo(line)
        all_found = all_found and bool(found)
    return all_found


@click.command(help=__doc__)
@click.option("--cycles", type=click.IntRange(min=0), default=1_000_000, help="In all, on the safe stations.")
def main(cycles: int) -> None:
    sys.exit(0 if all([safe_stations(cycles), faulty_stations()]) else 1)


if __name__ == "__main__":
    main()
