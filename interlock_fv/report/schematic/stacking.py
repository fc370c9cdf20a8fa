"""Puts the lines in order from top to bottom, so that few rungs pass over a line and branches keep their real side."""

from __future__ import annotations

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from interlock_fv.report.schematic.lines import Line, Plan, Rung
from interlock_fv.report.schematic.runs import LEFT, RIGHT, Piece

# What each blemish costs. A line's free end can be cut short instead of being crossed.
_NOT_ACROSS = 5000
_BRIDGE = 1000
_WRONG_SIDE = 300
_CUT_SHORT = {"boundary": 150, "buffer": 50}
_NOT_AS_WRITTEN = 1

_EFFORT = 1_500_000
_MOST_TRIES = 30
_TEMPERATURES = (700, 500, 400, 300, 200, 100, 50)
_SIGHT = 40


def stack(plan: Plan, thorough: bool) -> list[int]:
    """Each line's place in the order. The search is random, but seeded."""
    costs, chance = _Costs(plan), random.Random(0)
    best = costs.settle(_grown(plan, costs, None))
    if surveyed := _surveyed(plan):
        best = min(best, costs.settle(surveyed), key=costs.total)
    for attempt in range(min(_MOST_TRIES if thorough else 2, _EFFORT // (costs.size * (len(_TEMPERATURES) + 4)))):
        if costs.total(best) < min(_CUT_SHORT.values()):
            break
        heights = dict(best) if attempt % 2 else _grown(plan, costs, chance)
        for temperature in _TEMPERATURES[attempt % 4 :]:
            for line in list(heights):
                heights[line] = costs.height(line, heights, chance, temperature)
            heights = _spread(heights)
        best = min(best, costs.settle(heights), key=costs.total)
    # Nothing but small costs tells an order from its mirror image, and moving one line at a time cannot get there.
    best = min(best, costs.settle({line: -height for line, height in best.items()}), key=costs.total)
    return [int(best[line.number]) for line in plan.lines]


class _Costs:
    """`between[a, c, b]` is the cost of line c lying between a and b, and `above[a, b]` that of a lying above b."""

    def __init__(self, plan: Plan) -> None:
        self.between: Counter[tuple[int, int, int]] = Counter()
        self.above: Counter[tuple[int, int]] = Counter()
        self.unavoidable = 0
        for rung, live in _passing(plan):
            low, high = sorted((rung.host.number, rung.other.number))
            self.above[high, low] += _NOT_AS_WRITTEN
            for line in live:
                if line.number not in (low, high):
                    self.between[low, line.number, high] += _crossing(line, rung.vertex.number)
        for (vertex, side), rung in plan.rungs.items():
            if turning := _turning(rung):
                pair = rung.host.number, rung.other.number
                self.above[pair if turning > 0 else (pair[1], pair[0])] += _WRONG_SIDE
            if side == LEFT and (onward := plan.rungs.get((vertex, RIGHT))) and onward.other is not rung.other:
                self.between[rung.other.number, rung.host.number, onward.other.number] -= _NOT_ACROSS
                self.unavoidable -= _NOT_ACROSS
        self.size = 3 * len(self.between) + 2 * len(self.above) + 10 * len(plan.lines)
        self._middles, self._flanks, self._pairs = (defaultdict(list) for _ in range(3))
        for (one, middle, other), cost in self.between.items():
            self._middles[middle].append((one, other, cost))
            self._flanks[one].append((middle, other, cost))
            self._flanks[other].append((middle, one, cost))
        for (upper, lower), cost in self.above.items():
            self._pairs[upper].append((lower, lower, -cost))
            self._pairs[lower].append((upper, upper, cost))

    def total(self, at: dict[int, float]) -> int:
        crossing = sum(cost for (a, c, b), cost in self.between.items() if (at[a] < at[c]) == (at[c] < at[b]))
        return crossing + sum(cost for (a, b), cost in self.above.items() if at[a] < at[b]) - self.unavoidable

    def height(self, line: int, at: dict[int, float], chance: random.Random | None, temperature: float = 0) -> float:
        """The best height for one line among those placed; with a temperature, a good one."""
        steps: dict[float, int] = defaultdict(int)  # how the cost changes as the line goes down past each height
        for one, other, cost in self._middles[line]:
            if one in at and other in at:
                cost = cost if at[one] < at[other] else -cost
                steps[at[one]] += cost
                steps[at[other]] -= cost
        for middle, other, cost in self._flanks[line]:
            if middle in at and other in at:
                steps[at[middle]] += cost if at[middle] > at[other] else -cost
        for other, _, cost in self._pairs[line]:
            if other in at:
                steps[at[other]] += cost
        marks = sorted(steps) or [0]
        places, cost = [], 0
        for upper, lower in pairwise([marks[0] - 2, *marks, marks[-1] + 2]):
            cost += steps.get(upper, 0)
            noise = temperature * math.log(-math.log(chance.random() or 0.5)) if chance and temperature else 0
            places.append((cost + noise, upper, lower))
        _, upper, lower = min(places)
        # Each line takes its own share of the gap, so that no two come to the same height.
        return upper + (lower - upper) * (0.25 + (chance.random() if chance else line * 0.618034 % 1) / 2)

    def settle(self, heights: dict[int, float]) -> dict[int, float]:
        """Move each line in turn to its best height, for as long as that helps."""
        heights = _spread(heights)
        cost = self.total(heights)
        for _ in range(max(1, _EFFORT // self.size)):
            moved = dict(heights)
            for line in heights:
                moved[line] = self.height(line, moved, None)
            moved = _spread(moved)
            if (lower := self.total(moved)) >= cost:
                break
            heights, cost = moved, lower
        return heights


def _spread(heights: dict[int, float]) -> dict[int, float]:
    return {line: place for place, line in enumerate(sorted(heights, key=heights.__getitem__))}


def _grown(plan: Plan, costs: _Costs, chance: random.Random | None) -> dict[int, float]:
    """Start with one line, and keep adding the one that has most rungs to those already placed."""
    neighbours = defaultdict(list)
    for rung in plan.single_rungs():
        neighbours[rung.host.number].append(rung.other.number)
        neighbours[rung.other.number].append(rung.host.number)
    first = chance.choice(plan.lines) if chance else max(plan.lines, key=lambda line: len(line.pieces))
    heights: dict[int, float] = {}
    waiting = Counter([first.number])
    while waiting:
        line = max(waiting, key=waiting.__getitem__)
        del waiting[line]
        heights[line] = costs.height(line, heights, chance)
        waiting.update(other for other in neighbours[line] if other not in heights)
        if len(heights) % 16 == 0:
            heights = _spread(heights)
    return heights


def _surveyed(plan: Plan) -> dict[int, float]:
    """How far each line lies to the right of the station's main direction, if every line has coordinates."""
    courses = [[place for piece in line.pieces for place in piece.course] for line in plan.lines]
    axis = sum(course[-1] - course[0] for course in courses) if all(courses) else 0
    return {n: -(sum(course) / len(course) / axis).imag for n, course in enumerate(courses)} if axis else {}


def _passing(plan: Plan) -> Iterator[tuple[Rung, list[Line]]]:
    """Each rung, with the lines that are there at its mileage."""
    waiting = sorted(plan.lines, key=lambda line: -line.end(LEFT).number)
    live: list[Line] = []
    for rung in plan.single_rungs():
        while waiting and waiting[-1].end(LEFT).number < rung.vertex.number:
            live.append(waiting.pop())
        live = [line for line in live if line.end(RIGHT).number > rung.vertex.number]
        yield rung, live


def _crossing(line: Line, mileage: int) -> int:
    if line.is_free(LEFT) and mileage < line.pieces[0].ends[RIGHT].number:
        return _CUT_SHORT[line.end(LEFT).kind]
    if line.is_free(RIGHT) and mileage > line.pieces[-1].ends[LEFT].number:
        return _CUT_SHORT[line.end(RIGHT).kind]
    return _BRIDGE


def _turning(rung: Rung) -> float:
    """Above 0 if, on the ground, the branch leaves on what is the upper side of the drawing; 0 if that is unknown."""
    level = rung.vertex.tracks[0][rung.side]
    if level is None or rung.vertex.kind == "turn":
        return 0
    turning = (_heading(rung.piece, rung.side) * _heading(level, rung.side).conjugate()).imag
    return turning if rung.side == RIGHT else -turning


def _heading(piece: Piece, side: int) -> complex:
    """From the vertex that has the piece on this side, to a point a little way along it."""
    course = piece.course if side == RIGHT else piece.course[::-1]
    offsets = [place - course[0] for place in course]
    return next((offset for offset in offsets if abs(offset) >= _SIGHT), offsets[-1] if offsets else 0)
