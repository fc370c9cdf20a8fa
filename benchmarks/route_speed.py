"""Times `routes` and `verify`, as commands, on a single line with passing loops.

python -m benchmarks.route_speed [ROUTES...]
"""

from __future__ import annotations

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUTES_PER_LOOP = 8


def line_of_loops(loops: int) -> str:
    """A layout with signals and sections, and no table. Its main-line starting signals can be overrun."""
    edges, switches, signals, sections = [], [], [], []

    def signal(name: str, edge: str, towards: str, overrun: int = 0) -> None:
        figures = f"stopping_time: 30, braking_distance: 250, overrun: {overrun}"
        signals.append(f"{name}: {{edge: {edge}, towards: {towards}, {figures}}}")

    for n in range(loops + 1):
        edges.append(f"line{n}: {{from: east{n - 1}, to: west{n}, length: 2000}}")
        sections.append(f"L{n}: [line{n}]")
    for n in range(loops):
        for side, line in (("west", n), ("east", n + 1)):
            name = f"{side[0]}{n}"
            edges.append(f"{name}t: {{from: {side}{n}, to: {name}, length: 60}}")
            edges += [f"{name}{leg}: {{from: {name}, to: {name}{leg}j, length: 80}}" for leg in "nr"]
            switches.append(
                f"{name}: {{trunk: {name}t, normal: {name}n, reverse: {name}r, stock_rail: 2, blade: 12, fouling: 50}}"
            )
            sections.append(f"{name}T: [{name}t, {name}n, {name}r]")
            signal(f"H{name}", f"line{line}", f"{side}{n}")
            signal(f"M{name}", f"main{n}", f"{name}nj", overrun=50)
            signal(f"S{name}", f"loop{n}", f"{name}rj")
        for track, leg in (("main", "n"), ("loop", "r")):
            edges.append(f"{track}{n}: {{from: w{n}{leg}j, to: e{n}{leg}j, length: 400}}")
            sections.append(f"{track}{n}T: [{track}{n}]")
    parts = {"edges": edges, "switches": switches, "signals": signals, "sections": sections}
    return "format: 1\n" + "".join(
        f"{key}:\n" + "".join(f"  {line}\n" for line in lines) for key, lines in parts.items()
    )


def _timed(*arguments: str) -> str:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    done = subprocess.run([sys.executable, "-m", "interlock_fv", *arguments], capture_output=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    wall, megabytes = time.monotonic() - start, after.ru_maxrss // 1024
    return f"{arguments[0]} exit {done.returncode}, {wall:.1f} s, {cpu:.1f} s of CPU, largest process {megabytes} MB"


def main(arguments: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        layout, table = Path(folder, "layout.yaml"), Path(folder, "table.yaml")
        for routes in map(int, arguments or ["200", "2000"]):
            layout.write_text(line_of_loops(routes // ROUTES_PER_LOOP), encoding="utf-8")
            derived = _timed("routes", str(layout), "-o", str(table))
            print(f"{routes} routes: {derived}; {_timed('verify', str(table), '--strict')}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
