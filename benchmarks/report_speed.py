"""Measures a 1,000-switch report in Chromium, and the import and proof of any layouts named."""

from __future__ import annotations

import shutil
import statistics
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.comparison import succeeded
from benchmarks.measuring import product
from benchmarks.section import Entry, Options, Table, Target, figure, seconds
from benchmarks.stations import line_of_loops

_PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def section(options: Options) -> Iterator[Entry]:
    switches = 10 if options.quick else 1000
    station, report = options.write("station.yaml", line_of_loops(switches)), options.folder / "report.html"
    succeeded(product("verify", station, "--html", report), runs=0)
    size, name = report.stat().st_size / 1e6, f"The report of {switches:,} switches"
    targets = [Target(f"{name}: 3 MB", f"{figure(size)} MB", size <= 3)]
    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) and find_spec("playwright"):
        opening = _opening_seconds(chromium, report, options.runs or 1)
        targets.append(Target(f"{name}, opened: 2 s", seconds(opening), opening <= 2))
    else:
        yield "Opening the report is skipped: that needs Playwright, and `chromium` on the path."
    proof = product("verify", station, "--spec", "travel-path", "--allow-partial")
    for layout in options.stations:
        commands = (product("import", layout, "-o", station), proof)
        total = sum(succeeded(command, options.runs).seconds for command in commands)
        targets.append(Target(f"{layout.name}, imported and proved: 10 s", seconds(total), total <= 10))
    yield Table(["Measure and target", "Result"], [[target.wanted, target.measured] for target in targets])
    yield from targets


def _opening_seconds(program: str, report: Path, runs: int) -> float:
    """From asking a running browser for the file until its schematic is painted."""
    from playwright.sync_api import sync_playwright  # It is optional.

    times = []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        for _ in range(runs):
            page, start = browser.new_page(), time.perf_counter()
            page.goto(report.as_uri())
            page.wait_for_selector("main svg")
            page.evaluate(_PAINTED)
            times.append(time.perf_counter() - start)
            page.close()
        browser.close()
    return statistics.median(times)
