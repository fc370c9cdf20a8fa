"""Runs random faulty traffic: it must find no hazard on the safe stations, and should find one on each faulty one."""

from __future__ import annotations

import statistics
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.section import Entry, Options, Table, Wrong, seconds
from interlock_fv.formats import load_station
from interlock_fv.reference.simulation.outcome import Outcome
from interlock_fv.reference.simulation.random_traffic import RandomTraffic
from interlock_fv.source.shipped import shipped
from interlock_fv.station.model import Station

RUN = 10_000  # cycles; each run ends with a silent train blocking the line, so many short ones cover more
SAFE_CYCLES = 1_000_000
FAULTY_SEEDS = 10


def section(options: Options) -> Iterator[Entry]:
    yield from _safe_stations(RUN if options.quick else SAFE_CYCLES)
    yield from _faulty_stations(1 if options.quick else FAULTY_SEEDS)


def one_run(station: Station, seed: int, cycles: int) -> Outcome:
    return RandomTraffic(station, seed, deadlock_check=seed % 2 == 0).run(cycles)


def travel_path_stations(folder: Path) -> list[Station]:
    """Faults in a level crossing or a control table are not this program's to find."""
    stations = map(load_station, sorted(folder.glob("*.yaml")))
    return [station for station in stations if not station.crossings and not station.signalling.routes]


def _safe_stations(cycles: int) -> Iterator[Entry]:
    stations = travel_path_stations(shipped("stations"))
    counts: Counter[str] = Counter(hazards=0)
    began = time.process_time()
    for seed, done in enumerate(range(0, cycles, RUN)):
        outcome = one_run(stations[seed % len(stations)], seed, min(RUN, cycles - done))
        counts.update({"cycles": outcome.cycles, **outcome.counts, "hazards": bool(outcome.hazard)})
        if outcome.hazard:
            yield Wrong(f"{outcome.station}, seed {seed}: {outcome.hazard}")
    totals = ", ".join(f"{what} {count:,}" for what, count in counts.items())
    yield f"{len(stations)} safe stations, in {seconds(time.process_time() - began)} of CPU time: {totals}."


def _faulty_stations(seeds: int) -> Iterator[Entry]:
    rows = []
    for station in travel_path_stations(shipped("stations") / "faulty"):
        name, outcomes = Path(station.file).name, [one_run(station, seed, 2 * RUN) for seed in range(seeds)]
        if found := [(f"{o.hazard.id} at {o.hazard.place}", o.cycles) for o in outcomes if o.hazard]:
            median, hazards = statistics.median_low(cycles for _, cycles in found), sorted({what for what, _ in found})
            rows.append([name, f"{len(found)} of {seeds}", f"{median:,}", ", ".join(hazards)])
        else:
            yield Wrong(f"{name}: none of {seeds} seeds found its accident")
    yield Table(["Faulty station", "Seeds that found it", "Median cycles", "Hazards"], rows)
