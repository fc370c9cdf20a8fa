"""Measures a 1,000-switch report, and the import and proof of any layouts named.

Usage: python -m benchmarks.report_speed [LAYOUT...]. Needs Playwright, and chromium on PATH.
"""

from __future__ import annotations

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.stations import line_of_loops

RUNS = 3
_PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def timed(*arguments: str | Path) -> float:
    """The seconds that a command takes. Anything but exit code 0 ends the benchmark."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "interlock_fv", *map(str, arguments)]
    if code := subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
        sys.exit(f"{' '.join(command[3:])}: exit code {code}")
    return time.perf_counter() - start


def opening_seconds(report: Path) -> float:
    """From asking a running browser for the file until its schematic is painted."""
    program = shutil.which("chromium") or shutil.which("chromium-browser") or sys.exit("there is no chromium on PATH")
    times = []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        for _ in range(RUNS):
            page, start = browser.new_page(), time.perf_counter()
            page.goto(report.as_uri())
            page.wait_for_selector("main svg")
            page.evaluate(_PAINTED)
            times.append(time.perf_counter() - start)
            page.close()
        browser.close()
    return statistics.median(times)


def main(layouts: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        station, report = Path(folder, "station.yaml"), Path(folder, "report.html")
        station.write_text(line_of_loops(1000))
        timed("verify", station, "--html", report)
        rows: list[tuple[str, float, str, int]] = [
            ("1,000-switch report, size", report.stat().st_size / 1e6, "MB", 3),
            ("1,000-switch report, opening", opening_seconds(report), "s", 2),
        ]
        proof = ("verify", station, "--spec", "travel-path", "--allow-partial")
        for layout in layouts:
            seconds = statistics.median(timed("import", layout, "-o", station) + timed(*proof) for _ in range(RUNS))
            rows.append((f"{Path(layout).name}, import and verify", seconds, "s", 10))
    print(f"Times are the median of {RUNS} runs")
    for name, value, unit, target in rows:
        print(f"{name:<48}{value:6.2f} {unit:<3} {'within' if value <= target else 'MISSES'} {target} {unit}")
    return 0 if all(value <= target for _, value, _, target in rows) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
