"""Generates stations of any size, as the text of a station file."""

from __future__ import annotations

from collections.abc import Mapping

ROUTES_PER_LOOP = 8  # in the table that `routes` derives for a signalled line

_POINTS = {"C": 5, "N": 55, "R": 55}
_TOO_NEAR = {"C": 1, "N": 40, "R": 40}


def plain_track(margin: int = 5) -> str:
    """One edge between two boundaries. Trains can collide on it if the margins are less than 5 m."""
    system = f"system: {{position_error: 5, front_margin: {margin}, rear_margin: {margin}}}"
    return "\n".join(["format: 1", "name: Plain track", system, "edges:", "  line: {from: A, to: B, length: 900}", ""])


def line_of_loops(switches: int, faults: Mapping[int, str] | None = None) -> str:
    """A single line with a passing loop for every two switches. Lengths vary, so that no two loops are alike.

    `faults` names, by the number of a switch, the obstruction point that stands too near it: C, N or R.
    """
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
            short = (faults or {}).get(number)
            points = ", ".join(f"{p}: {_TOO_NEAR[p] if p == short else metres}" for p, metres in _POINTS.items())
            rows.append(
                f"  s{number}: {{trunk: line{trunk}, normal: main{loop}, reverse: loop{loop}, stock_rail: 2, blade: 12,"
                f" fouling: 50, obstruction: {{{points}}}}}"
            )
    system = "system: {position_error: 5, front_margin: 5, rear_margin: 5}"
    return "\n".join(["format: 1", "name: Line of loops", system, "edges:", *edges, "switches:", *rows, ""])


def signalled_line(loops: int) -> str:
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
