"""Where on a station, and how hard, runs are sought for each kind of interlocking."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from interlock_fv.logic.deviations import SPARED, STRIKE, STRUCK
from interlock_fv.logic.evaluate import Evaluator
from interlock_fv.logic.runs import Step
from interlock_fv.safety.stpa.aiming import Part
from interlock_fv.verify.data import slacks
from interlock_fv.verify.facts import Binding
from interlock_fv.verify.routes import windows
from interlock_fv.verify.routes.facts import RouteBinding
from interlock_fv.verify.routes.plots import lapses
from interlock_fv.verify.routes.stage import RefusedError, Stage
from interlock_fv.verify.windows import Windows

_MOST_EDGES = 16


class Attempt(NamedTuple):
    """`effort` is in solver steps. A `lean` attempt has only the usual rules. `slots` counts telegrams of a kind."""

    rounds: int
    effort: int
    lean: bool = True
    slots: int = 1
    seed: int = 0


# The rules of the shipped specs that few accidents need, and that make every search slower.
UNUSUAL = frozenset({"lever", "regain_detection", "check_out", "turn_back", "leave"})
BEFORE_PROOF = (Attempt(1, 10_000_000), Attempt(2, 20_000_000))
AFTER_PROOF = (
    Attempt(3, 60_000_000, lean=False),
    Attempt(2, 60_000_000, seed=2),
    Attempt(3, 100_000_000, lean=False, seed=4),
    Attempt(2, 40_000_000, lean=False, slots=2, seed=6),
)
ON_ROUTES = (Attempt(1, 10_000_000), Attempt(2, 20_000_000), Attempt(3, 30_000_000, lean=False))


def parts(binding: Binding) -> list[Part]:
    """Small parts that stand for the station, the smallest first."""
    if isinstance(binding, RouteBinding):
        found = [windows.around(binding, routes) for routes in windows.typical(binding)]
        return [part for part in found if len(part["Edge"]) <= _MOST_EDGES]
    cutter = Windows(binding)
    exits = {way.edge for way in binding.ways if binding.track.leads_out(way)}
    chosen = [frozenset([max(binding.edges, key=lambda edge: (edge in exits, binding.room(edge)))])]
    tightest = {junction.kind: junction.name for _, junction in reversed(slacks(binding))}
    nodes = list(tightest.values()) or [link.node for link in binding.links[:1]]
    chosen += [next(cutter.around(node, _MOST_EDGES)) for node in nodes]
    return [cutter.part(edges) for edges in dict.fromkeys(chosen)]


def plotted(binding: RouteBinding, evaluator: Evaluator) -> Iterator[Sequence[Step]]:
    """The usual ways in which a route interlocking fails, acted out as far as the changed spec allows."""
    for routes in windows.typical(binding):
        for plot in lapses(binding, routes):
            stage = _FaultyStage(binding, evaluator)
            with suppress(RefusedError):  # The accident may have happened by then.
                plot(stage)
            yield stage.steps


class _FaultyStage(Stage):
    """Each fault strikes whenever it can."""

    def tries(self, name: str, **args: Any) -> bool:
        rule = self._evaluator.spec.rules.get(name)
        switches = [param.name for param in rule.params if param.type == STRIKE] if rule else []
        if rule is None or not switches:
            return super().tries(name, **args)
        for value in (STRUCK, SPARED) if len(rule.params) == len(args) + len(switches) else ():
            step = Step(name, args | dict.fromkeys(switches, value))
            if {param.name for param in rule.params} == set(step.args) and self._evaluator.value(
                rule.guard, self._state, step.args
            ):
                self._state = self._evaluator.after(rule, self._state, step.args)
                self.steps.append(step)
                return True
        return False
