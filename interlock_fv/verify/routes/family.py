"""The family of specs for conventional route interlockings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import TYPE_CHECKING

from interlock_fv.logic.evaluate import Evaluator
from interlock_fv.logic.reader import load_spec
from interlock_fv.logic.runs import replay
from interlock_fv.logic.spec import Spec
from interlock_fv.results import Finding, Remark, Slack, TraceStep
from interlock_fv.source.errors import Location, refuse
from interlock_fv.source.numbers import spell
from interlock_fv.station.model import Station
from interlock_fv.station.signalling import Route
from interlock_fv.verify import ROUTE_SPEC
from interlock_fv.verify.data import Breach
from interlock_fv.verify.family import Family
from interlock_fv.verify.routes import faults, review
from interlock_fv.verify.routes.facts import RouteBinding
from interlock_fv.verify.routes.stage import RefusedError, rehearse
from interlock_fv.verify.routes.story import RouteNarrator

if TYPE_CHECKING:
    from interlock_fv.verify.accidents import Investigator

_MOST_SAMPLES = 4


@cache
def _shipped() -> Spec:
    return load_spec(ROUTE_SPEC)


class RouteInterlocking(Family):
    shipped = ROUTE_SPEC
    grounds = (("routes", 1), ("routes", 2), ("routes", 3))
    separable = False  # The lie of the switches decides where trains go, and that decides all three hazards.
    binding: RouteBinding

    def __init__(self, station: Station) -> None:
        if not station.signalling.routes:
            cause = "a route spec needs a control table, and this station has none"
            raise refuse(Location(station.file), cause, "add `routes`, or derive them with `interlock-fv routes`")
        super().__init__(station)
        self.binding = RouteBinding(station)

    def breaches(self, spec: Spec) -> Iterator[list[Breach]]:
        yield list(faults.breaches(spec, self.binding, _shipped()))

    def investigator(self, spec: Spec) -> Investigator:
        from interlock_fv.verify.routes.accidents import RouteInvestigator  # It brings in networkx.

        return RouteInvestigator(spec, self.binding, _shipped())

    def confirmer(self) -> Callable[[str, Finding], Finding]:
        from interlock_fv.verify.routes.console import RouteReplayer

        return RouteReplayer(self.station).confirmed

    def gaps(self) -> Iterator[Remark]:
        """Trains that the spec would never let run: past no signal, or too fast from beyond a boundary."""
        plan = self.binding.plan
        for ways in plan.unprotected():
            boundary, junction = plan.track.ahead(ways[0].opposite), plan.track.ahead(ways[-1])
            message = (
                f"{junction}: no signal protects it from the boundary {boundary}, so trains that come in there are left"
                " out; add a signal, which needs no route if none may come in"
            )
            yield Remark((junction,), message, self.station.junctions[junction].location)
        for ways in (ways for ways in plan.entries() if plan.overrun(ways[-1])):
            signal, boundary = plan.signal_at[ways[-1]], plan.track.ahead(ways[0].opposite)
            message = (
                f"signal {signal.name}: no route holds an overlap for a train that comes in at the boundary {boundary},"
                " so its overrun there is left out; add the signal before this one"
            )
            yield Remark((signal.name,), message, signal.overrun.location)
        for route in self.binding.routes:
            if route.approach and (boundaries := plan.unseen_approach(route.entry)):
                metres = spell(plan.signalling.signals[route.entry].braking_distance.value)
                message = (
                    f"route {route.name}, approach: the {metres} m braking distance of {route.entry} runs past the"
                    f" boundary {boundaries[0]}, where a train cannot be seen; add the track, or leave the cell empty"
                )
                yield Remark((route.name,), message, route.cell("approach"))
        yield from self._open_entries()

    def _open_entries(self) -> Iterator[Remark]:
        """A train from a boundary runs at speed to its first signal, where the spec has it draw up on sight."""
        plan, routes = self.binding.plan, self.binding.routes
        entered = {plan.berths[route.entry] for route in routes}
        users: dict[str, list[Route]] = defaultdict(list)
        for route in routes:
            for way in self.binding.courses[route.name].ways:
                users[way.edge].append(route)
        for ways in (ways for ways in plan.entries() if ways[-1] in entered):
            signal, boundary = plan.signal_at[ways[-1]], plan.track.ahead(ways[0].opposite)
            met = [f"the blades of {j.name}" for way in ways for j, _ in plan.blades.get(way.edge, ())]
            for count, way in enumerate(ways, 1):
                behind = {plan.section_of.get(earlier.edge) for earlier in ways[:count]}
                near = (route for piece in sorted(plan.clashes(way.edge)) for route in users[piece])
                met += [f"the way of route {route.name}" for route in near if not behind <= set(route.listed)]
            if met:
                message = (
                    f"signal {signal.name}: a train from the boundary {boundary} comes into {met[0]} before it comes"
                    " to this signal, and nothing stops it; move the signal out, or add one before it"
                )
                yield Remark((signal.name,), message, signal.location)

    def warnings(self, explained: Collection[str]) -> Iterator[Remark]:
        return review.warnings(self.binding, explained)

    def slack(self) -> tuple[Slack, ...]:
        """The section boundary that is least far outside a fouling point, among those that are outside."""
        plan, found = self.binding.plan, []
        for junction, arm in self.binding.arms:
            own = plan.section_of.get(arm.way.edge)
            reached = plan.track.within(arm.way, 2 * arm.fouling.metres) if arm.fouling else {}
            other = next((way for way in reached if plan.section_of.get(way.edge) != own), None)
            if other and arm.fouling and own and reached[other] >= arm.fouling.metres:
                what = f"the boundary of section {own} on {self.binding.edge_name(other.edge)}"
                found.append(
                    Slack(reached[other] - arm.fouling.metres, f"{what}, by {junction.name}", junction.location)
                )
        return tuple(sorted(found, key=lambda slack: slack.metres)[:1])

    def sample(self, spec: Spec) -> tuple[TraceStep, ...]:
        binding = self.binding
        for route in sorted(binding.routes, key=lambda route: -min(len(route.points), 2))[:_MOST_SAMPLES]:
            # Some effects visit every route and way. The run has one route, and only the track that this uses.
            ways = [
                binding.way_ids[way] for way in (binding.plan.berths[route.entry], *binding.courses[route.name].ways)
            ]
            evaluator = Evaluator(
                spec, binding.structure(spec, {"Route": [binding.route_ids[route.name]], "Way": ways})
            )
            try:
                run = replay(evaluator, rehearse(binding, evaluator, route).steps)
            except RefusedError:
                continue
            if run and not run.hazards:
                return RouteNarrator(binding, evaluator).trace(run)
        return ()
