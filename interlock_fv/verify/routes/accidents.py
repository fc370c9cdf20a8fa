"""Finds the accident behind a fault in a control table or in a route spec, and replays it on the whole station."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice

from interlock_fv.logic.runs import replay
from interlock_fv.logic.spec import Spec
from interlock_fv.station.signalling import Route
from interlock_fv.verify.accidents import Accident, Investigator, Part
from interlock_fv.verify.data import Breach
from interlock_fv.verify.routes.facts import RouteBinding
from interlock_fv.verify.routes.faults import TableBreach
from interlock_fv.verify.routes.plots import plots
from interlock_fv.verify.routes.stage import RefusedError, Stage
from interlock_fv.verify.routes.story import RouteNarrator

_MOST_SEARCHED_PIECES = 16
_ATTEMPTS = ((1, 10), (2, 20))  # rounds, and effort in millions of solver steps


class RouteInvestigator(Investigator):
    """A route is too long for the solver to find a run along it quickly, so the usual plots are tried first."""

    def __init__(self, spec: Spec, binding: RouteBinding) -> None:
        super().__init__(spec, binding)
        self._table = binding
        self._narrator = RouteNarrator(binding, self._whole)

    def hazards_of(self, breach: Breach) -> list[str]:
        """Only one, for want of a run: a finding with a run goes under the hazard in which that ends."""
        return super().hazards_of(breach)[:1]

    def caused_by(self, cases: Sequence[tuple[int, Breach, str]]) -> Iterator[tuple[int, Accident | None]]:
        """Whichever hazard comes first will do. The slow searches wait until every plot has had its turn."""
        left = []
        for number, breach, _ in cases:
            assert isinstance(breach, TableBreach)  # as this family makes no other
            if accident := self._plotted(breach):
                yield number, accident
            else:
                left.append((number, breach))
        for number, breach in left:
            yield number, self._searched(breach)

    def _plotted(self, breach: TableBreach) -> Accident | None:
        for plot in plots(self._table, breach):
            stage = Stage(self._table, self._whole)
            with suppress(RefusedError):  # The accident may have happened by then.
                plot(stage)
            moved = any(self._spec.rules[step.rule].sweep or step.rule == "throw" for step in stage.steps[-1:])
            if moved and (run := replay(self._whole, stage.steps)) and run.hazards:
                return self._accident(run, run.hazards[0])
        return None

    def _searched(self, breach: TableBreach) -> Accident | None:
        part = self._around(self._table.plan.signalling.routes[name] for name in breach.routes)
        if not 0 < len(part["Edge"]) <= _MOST_SEARCHED_PIECES:
            return None
        hazards, symptom = list(self._spec.hazards.values()), breach.symptom(self._spec)
        found = (self._find(self._search(part, rounds), hazards, effort, symptom) for rounds, effort in _ATTEMPTS)
        return next((accident for accident in found if isinstance(accident, Accident)), None)

    def _samples(self) -> list[Part]:
        """The shortest routes of some kinds, alone and in pairs that only the column of conflicts keeps apart."""
        table, plan = self._table, self._table.plan
        routes = sorted(table.routes, key=lambda route: (not route.points, len(table.courses[route.name].ways)))
        kinds = {(bool(r.approach), bool(r.overlap), len(r.sections) > 1): r for r in reversed(routes)}
        pairs = (
            (one, other)
            for one, other in combinations(routes[:200], 2)
            if (one.name in other.conflicts or other.name in one.conflicts)
            and one.entry != other.entry
            and all(plan.lies(other).get(switch, lie) is lie for switch, lie in plan.lies(one).items())
        )
        singles = sorted(kinds.values(), key=routes.index)
        return [*(self._around([route]) for route in singles), *map(self._around, islice(pairs, 2))]

    def _around(self, routes: Iterable[Route]) -> Part:
        pieces, rest = self._table.window(routes)
        return self._windows.part(pieces) | rest
