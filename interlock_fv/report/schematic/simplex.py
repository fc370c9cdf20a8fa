"""Finds whole-number positions that keep given gaps and are as close together as weights ask: network simplex."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import NamedTuple

# Every answer on the way keeps all gaps, so on a huge problem it is enough to stop early.
_MOST_WORK = 3_000_000


class Gap(NamedTuple):
    """`high` is at least `least` beyond `low`, and each unit between them costs `weight`."""

    low: int
    high: int
    least: int
    weight: int = 0


def solve(count: int, gaps: Sequence[Gap]) -> list[int]:
    """Positions from 0 for the variables 0 to `count` - 1. The gaps must connect them all and form no cycle."""
    tree = _Tree(count, gaps)
    improved = True
    while improved and tree.work < _MOST_WORK:
        improved = False
        for variable in reversed(tree.below(0)[1:]):
            if tree.work < _MOST_WORK and tree.wants_to_part(variable):
                tree.pivot(variable)
                improved = True
    least = min(tree.at)
    return [position - least for position in tree.at]


class _Tree:
    """A spanning tree of gaps that are at their least. `pull` is what it costs to move a whole subtree up by one."""

    def __init__(self, count: int, gaps: Sequence[Gap]) -> None:
        self.touching: list[list[Gap]] = [[] for _ in range(count)]
        self.pull = [0] * count
        for gap in gaps:
            self.touching[gap.low].append(gap)
            self.touching[gap.high].append(gap)
            self.pull[gap.low] -= gap.weight
            self.pull[gap.high] += gap.weight
        self.at = self._earliest()
        self.parent = [-1] * count
        self.rising = [False] * count  # whether the variable is the high end of the gap to its parent
        self.children: list[dict[int, None]] = [{} for _ in range(count)]
        self.work = 0
        self._span()
        for variable in reversed(self.below(0)[1:]):
            self.pull[self.parent[variable]] += self.pull[variable]

    def below(self, top: int) -> list[int]:
        found = [top]
        for variable in found:
            found += self.children[variable]
        return found

    def wants_to_part(self, variable: int) -> bool:
        return self.pull[variable] < 0 if self.rising[variable] else self.pull[variable] > 0

    def pivot(self, top: int) -> None:
        """Move the subtree away from its parent until another gap is at its least, and hang it from that one."""
        moved, rising, at = self.below(top), self.rising[top], self.at
        inside = set(moved)
        self.work += len(moved)
        slack, gap = min(
            (at[gap.high] - at[gap.low] - gap.least, gap)
            for variable in moved
            for gap in self.touching[variable]
            if (gap.high if rising else gap.low) not in inside
        )
        for variable in moved:
            at[variable] += slack if rising else -slack
        variable, parent = (gap.low, gap.high) if rising else (gap.high, gap.low)
        total = self.pull[top]
        self._add_upwards(self.parent[top], -total)
        self._add_upwards(parent, total)
        pull, rising = total, not rising
        while parent != top:
            before = self.parent[variable], not self.rising[variable], total - self.pull[variable]
            del self.children[before[0]][variable]
            self._hang(variable, parent, rising)
            self.pull[variable] = pull
            parent, (variable, rising, pull) = variable, before

    def _add_upwards(self, variable: int, pull: int) -> None:
        while variable >= 0:
            self.pull[variable] += pull
            variable = self.parent[variable]

    def _hang(self, variable: int, parent: int, rising: bool) -> None:
        self.parent[variable], self.rising[variable] = parent, rising
        self.children[parent][variable] = None

    def _earliest(self) -> list[int]:
        at = [0] * len(self.touching)
        waiting = [sum(gap.high == variable for gap in gaps) for variable, gaps in enumerate(self.touching)]
        ready = [variable for variable, count in enumerate(waiting) if not count]
        for variable in ready:
            for low, high, least, _ in self.touching[variable]:
                if low == variable:
                    at[high] = max(at[high], at[low] + least)
                    waiting[high] -= 1
                    if not waiting[high]:
                        ready.append(high)
        return at

    def _span(self) -> None:
        """Grow the tree by the gap with the least slack, moving the tree as a whole, by `shift`, to close it."""
        at, shift, joined = self.at, 0, {0}
        outward: list[tuple[int, int, Gap]] = []
        inward: list[tuple[int, int, Gap]] = []
        variable = 0
        while len(joined) < len(at):
            for gap in self.touching[variable]:
                entry = (at[gap.high] - at[gap.low] - gap.least, -gap.weight, gap)
                heapq.heappush(outward if gap.low == variable else inward, entry)
            for heap in (outward, inward):
                while heap and heap[0][2].low in joined and heap[0][2].high in joined:
                    heapq.heappop(heap)
            rising = bool(outward) and (not inward or outward[0][0] - shift <= inward[0][0] + shift)
            slack, _, gap = heapq.heappop(outward if rising else inward)
            shift = slack if rising else -slack
            variable, parent = (gap.high, gap.low) if rising else (gap.low, gap.high)
            at[variable] -= shift
            joined.add(variable)
            self._hang(variable, parent, rising)
