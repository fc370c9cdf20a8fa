"""Times `interlock-fv verify` as a whole process, against the project's targets. Run it with `make bench`."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

STATIONS = Path(__file__).resolve().parent.parent / "stations"
RUNS = 5


@dataclass(frozen=True)
class Measure:
    seconds: float
    megabytes: float


def line_of_loops(switches: int, short_at: int | None = None) -> str:
    """A single line with a passing loop for every two switches. Lengths vary, so that no two loops are alike."""
    edges, rows = ["  line0: {from: A, to: s0, length: 900}"], []
    for loop in range(switches // 2):
        west, east = 2 * loop, 2 * loop + 1
        onward = f"s{east + 1}" if east + 1 < switches else "B"
        edges += [
            f"  main{loop}: {{from: s{west}, to: s{east}, length: {400 + loop}}}",
            f"  loop{loop}: {{from: s{west}, to: s{east}, length: {420 + loop}.5}}",
            f"  line{loop + 1}: {{from: s{east}, to: {onward}, length: {900 + loop}}}",
        ]
        for number, trunk in ((west, loop), (east, loop + 1)):
            rows.append(
                f"  s{number}: {{trunk: line{trunk}, normal: main{loop}, reverse: loop{loop}, stock_rail: 2, blade: 12,"
                f" fouling: 50, obstruction: {{C: 5, N: {40 if number == short_at else 55}, R: 55}}}}"
            )
    system = "system: {position_error: 5, front_margin: 5, rear_margin: 5}"
    return "\n".join(["format: 1", "name: Line of loops", system, "edges:", *edges, "switches:", *rows, ""])


def resident_megabytes(pid: int) -> float:
    """The memory of a process and its children together, with shared pages counted once. Linux only."""
    try:
        rollup = Path(f"/proc/{pid}/smaps_rollup").read_text()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    own = sum(int(line.split()[1]) for line in rollup.splitlines() if line.startswith("Pss:")) / 1024
    return own + sum(resident_megabytes(int(child)) for child in children)


def run_once(station: Path, expected: int, watch_memory: bool) -> Measure:
    start, peak = time.perf_counter(), 0.0
    command = [sys.executable, "-m", "interlock_fv", "verify", str(station)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while watch_memory and process.poll() is None:
            peak = max(peak, resident_megabytes(process.pid))
            time.sleep(0.01)
    if process.returncode != expected:
        sys.exit(f"{station.name}: exit code {process.returncode}, not {expected}")
    return Measure(time.perf_counter() - start, peak)


def measure(station: Path, expected: int) -> Measure:
    """The median time. Memory is sampled in a run of its own, because sampling takes time from the two cores."""
    seconds = statistics.median(run_once(station, expected, watch_memory=False).seconds for _ in range(RUNS))
    return Measure(seconds, run_once(station, expected, watch_memory=True).megabytes)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        safe, faulty = Path(folder, "safe.yaml"), Path(folder, "faulty.yaml")
        safe.write_text(line_of_loops(1000))
        faulty.write_text(line_of_loops(1000, short_at=501))
        loop = measure(STATIONS / "passing-loop.yaml", 0)
        loop_fault = measure(STATIONS / "faulty" / "short-n-point.yaml", 1)
        large, large_fault = measure(safe, 0), measure(faulty, 1)
    rows = [
        ("passing loop", loop, "2 s", loop.seconds <= 2),
        ("passing loop, one fault", loop_fault, "", True),
        ("1,000 switches", large, "4 s, 500 MB", large.seconds <= 4 and large.megabytes <= 500),
        ("1,000 switches, one fault", large_fault, "4 s more", large_fault.seconds - large.seconds <= 4),
    ]
    for name in ("in-station", "single-track", "closed-loop"):
        crossing = measure(STATIONS / f"crossing-{name}.yaml", 0)
        rows.append((f"crossing, {name}", crossing, "5 s", crossing.seconds <= 5))
    print(f"Median of {RUNS} runs on {os.cpu_count()} cores")
    for name, result, target, met in rows:
        note = f"{'within' if met else 'MISSES'} {target}" if target else ""
        print(f"{name:<28}{result.seconds:6.2f} s {result.megabytes:6.0f} MB  {note}")
    return 0 if all(met for *_, met in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
