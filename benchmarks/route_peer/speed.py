"""Times `verify` beside ABC on a single line with passing loops, with its derived table and with one fault in it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.comparison import PROVED, VIOLATED, Comparison, compared, verified
from benchmarks.route_peer import pdr
from benchmarks.route_peer.railway import Railway
from benchmarks.section import Entry, Options
from benchmarks.stations import ROUTES_PER_LOOP, signalled_line
from interlock_fv.formats import load_station, station_to_yaml
from interlock_fv.station.model import Station
from interlock_fv.station.routes.derive import derive_table

ROUTES = (8, 24, 48, 200)
TIMEOUT = 60
MOST_RUNS = 3  # of ABC, which takes seconds on the smallest case
TIMES_FASTER = 10


def section(options: Options) -> Iterator[Entry]:
    if not pdr.is_installed():
        yield f"Skipped: {pdr.MISSING}."
        return
    timeout = options.peer_timeout or TIMEOUT
    yield (
        f"{pdr.version()}, `{pdr.SCRIPT}`, with {timeout:g} s for each case. It gets a finite circuit of the same"
        " rules, with at most one train on each cell of track, and no invariants or data rules. We have both, and prove"
        " them in each run for any number of trains. Making the circuit is not in ABC's time. The fault is a missing"
        " conflict between the two routes into the middle loop."
    )
    comparisons: list[Comparison] = []
    for routes in ROUTES[:1] if options.quick else ROUTES:
        loops = routes // ROUTES_PER_LOOP
        safe = derive_table(load_station(options.write("layout.yaml", signalled_line(loops))))
        faulty = without_conflict(safe, f"Hw{loops // 2}-Se{loops // 2}", f"He{loops // 2}-Sw{loops // 2}")
        for kind, station, expected in (("safe", safe, PROVED), ("faulty", faulty, VIOLATED)):
            path = options.write(f"{kind}.yaml", station_to_yaml(station))
            railway = Railway(load_station(path))
            goals = [danger.when for danger in railway.dangers]
            peer = pdr.check(railway.circuit, goals, options.folder, timeout, min(options.runs, MOST_RUNS))
            case = f"{len(station.signalling.routes)} routes, {kind} ({len(railway.circuit.latches):,} latches)"
            comparisons.append(Comparison(case, verified(path, options.runs), peer.answer, expected))
    yield from compared("ABC", comparisons)
    if not options.quick:
        for kind, largest in zip(("safe", "faulty"), comparisons[-2:], strict=True):
            yield largest.faster(TIMES_FASTER, f"{TIMES_FASTER} times faster than ABC at {ROUTES[-1]} routes, {kind}")


def without_conflict(station: Station, one: str, other: str) -> Station:
    """Neither of the two rows names the other."""
    routes = dict(station.signalling.routes)
    for name, dropped in ((one, other), (other, one)):
        routes[name] = replace(routes[name], conflicts=tuple(q for q in routes[name].conflicts if q != dropped))
    return replace(station, signalling=replace(station.signalling, routes=routes))
