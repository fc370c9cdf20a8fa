"""The interlocking of specs/route.yaml as latches and events, with its switches and signals. It reads only the table.

Rules, guards and letters are named as in the spec. Lost detection, and a section that fails or is late to clear, only
hold things up, so they have no latches. The one guard that wants a section occupied is always met, as it may fail.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from benchmarks.route_peer.circuit import FALSE, TRUE, Bit, Circuit, no, off

NORMAL = "normal"


class Interlocking:
    """A route's status is four latches: none if free, `waiting` if set, then also `armed`, then also `cancelled`.

    There is no clock. A timer may run out at any moment, and what is kept is which other times must then be over:
    `committed[r][w]`: the train whose front is on w may still be unable to stop at the signal of r.
    `newer[r]`: the train of r came into its section after the overlap's timer had started.
    `rested[r]`: it has been in that section for the release time.
    """

    def __init__(self, circuit: Circuit, facts: Mapping[str, Any], occupied: Sequence[Bit]) -> None:
        self._circuit, self._facts, self._occupied = circuit, facts, occupied
        self.routes = range(len(facts["entry"]))
        self.routes_from: dict[int, list[int]] = defaultdict(list)
        for r in self.routes:
            self.routes_from[facts["entry"][r]].append(r)
        self._moving = {j: circuit.latch() for j, has_blades in enumerate(facts["has_blades"]) if has_blades}
        self._called = {
            j: {s: circuit.latch() for s, exists in facts["has_setting"][j].items() if exists and s != NORMAL}
            for j in self._moving
        }
        self.waiting, self.armed, self.cancelled, self.entered, self.showing, self.newer, self.rested = (
            [circuit.latch() for _ in self.routes] for _ in range(7)
        )
        self.held = [{s: circuit.latch() for s in sorted(facts["lists"][r])} for r in self.routes]
        self.committed = [
            {w: circuit.latch() for w in sorted(facts["nears"][entry])} if facts["stopping_time"][entry] else {}
            for entry in facts["entry"]
        ]
        for j in self._moving:
            self._add_throwing(j)
        for r in self.routes:
            self._add_setting(r)
            self._add_cancelling(r)
            self._add_releasing(r)

    def lies(self, j: int, settings: Iterable[str]) -> Bit:
        """Whether the blades are home in one of these settings."""
        called = self._circuit.any(self._commanded(j, s) for s in settings)
        return self._circuit.all(no(self._moving.get(j, FALSE)), called)

    def is_set(self, r: int) -> Bit:
        return self._circuit.all(self.waiting[r], no(self.armed[r]))

    def entering(self, r: int) -> dict[Bit, Bit]:
        """The effects of a train that passes the route's signal: `entered if armed(r)`."""
        entered = self._circuit.any([self.entered[r], self.armed[r]])
        return {self.waiting[r]: self.is_set(r), self.entered[r]: entered} | off(self.armed[r], self.cancelled[r])

    def _commanded(self, j: int, s: str) -> Bit:
        called = self._called.get(j, {})
        return self._circuit.none(called.values()) if s == NORMAL else called.get(s, FALSE)

    def _clear(self, sections: Iterable[int]) -> Bit:
        return self._circuit.none(self._occupied[s] for s in sections)

    def _freeing(self, r: int) -> dict[Bit, Bit]:
        return off(self.waiting[r], self.armed[r], self.cancelled[r], *self.held[r].values())

    def _add_throwing(self, j: int) -> None:
        c, facts = self._circuit, self._facts
        route_locking = c.none(self.held[r].get(facts["until"][r][j], FALSE) for r in facts["sets"].partners(0, j))
        detector_locking = self._clear(facts["detects"][j])
        for s in (s for s, exists in facts["has_setting"][j].items() if exists):
            effects = {latch: TRUE if other == s else FALSE for other, latch in self._called[j].items()}
            guard = c.all(route_locking, detector_locking, no(self._commanded(j, s)))
            c.event("throw", {"j": j, "s": s}, guard, effects | {self._moving[j]: TRUE})
        c.event("finish_throw", {"j": j}, self._moving[j], off(self._moving[j]))

    def _add_setting(self, r: int) -> None:
        c, facts = self._circuit, self._facts
        needs, watches = facts["needs"][r].items(), facts["watches"][r]

        def blocks(q: int) -> Bit:
            return c.any([self.waiting[q], *(held for s, held in self.held[q].items() if s in watches)])

        is_free = c.none([self.waiting[r], self.entered[r]])
        one_per_signal = c.none(self.waiting[q] for q in self.routes_from[facts["entry"][r]])
        conflict_locking = c.none(blocks(q) for q in facts["conflicts"][r] if q != r)
        switches_called = c.all(*(self._commanded(j, s) for j, s in needs))
        guard = c.all(is_free, one_per_signal, conflict_locking, switches_called)
        c.event("set_route", {"r": r}, guard, dict.fromkeys([self.waiting[r], *self.held[r].values()], TRUE))
        c.event("unset", {"r": r}, self.is_set(r), self._freeing(r))
        track_locking = self._clear(watches)
        indication_locking = c.all(*(self.lies(j, [s]) for j, s in needs))
        guard = c.all(self.is_set(r), track_locking, indication_locking)
        c.event("clear", {"r": r}, guard, {self.armed[r]: TRUE, self.showing[r]: TRUE})

    def _add_cancelling(self, r: int) -> None:
        c, facts = self._circuit, self._facts
        c.event("cancel", {"r": r}, c.all(self.armed[r], no(self.cancelled[r])), {self.cancelled[r]: TRUE})
        at_stop = c.all(self.cancelled[r], no(self.showing[r]))
        if approach := facts["approach"][r]:
            c.event("release_at_once", {"r": r}, c.all(at_stop, self._clear(approach)), self._freeing(r))
        # Both times run from the moment that the signal went back, so the shorter is over first.
        have_stopped = facts["release_time"][r] >= facts["stopping_time"][facts["entry"][r]]
        stopping = off(*self.committed[r].values()) if have_stopped else {}
        c.event("release_after_time", {"r": r}, at_stop, self._freeing(r) | stopping)

    def _add_releasing(self, r: int) -> None:
        c, facts, held = self._circuit, self._facts, self.held[r]
        place, overlap, final = facts["place"][r], facts["overlap"][r], facts["final"][r]
        for s in held:
            in_turn = c.none(held[o] for o in held if o != s and place[o] <= place[s])
            guard = c.all(self.entered[r], self._clear([s]), in_turn, held[s])
            goes_on = c.any(held[o] for o in held if o != s)
            effects = off(held[s], self.newer[r]) | {self.entered[r]: goes_on}
            c.event("release_section", {"r": r, "s": s}, guard, effects)
        has_arrived = c.none(held[s] for s in held if s not in overlap and s != final)
        is_held = c.all(held.get(final, FALSE), c.any(held[s] for s in overlap))
        effects = off(*(held[s] for s in overlap)) | {self.rested[r]: no(self.newer[r])}
        c.event(
            "release_overlap", {"r": r}, c.all(self.entered[r], has_arrived, self._clear(overlap), is_held), effects
        )
