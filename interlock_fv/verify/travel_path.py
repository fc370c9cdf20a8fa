"""The family of specs for the travel-path interlocking."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from interlock_fv.logic.spec import Spec
from interlock_fv.results import Finding, Remark, Slack, TraceStep
from interlock_fv.source.numbers import spell
from interlock_fv.station.model import Junction, Station
from interlock_fv.verify import DEFAULT_SPEC, data
from interlock_fv.verify.availability import blocked_passages, unreachable_edges
from interlock_fv.verify.facts import Binding
from interlock_fv.verify.family import Family
from interlock_fv.verify.sample import sample_run

if TYPE_CHECKING:
    from interlock_fv.verify.accidents import Investigator


class TravelPath(Family):
    shipped = DEFAULT_SPEC
    # The shipped spec needs only the first. The others are for users' rules that take longer or need other junctions.
    grounds = (("switch", 1), ("switch", 2), ("diamond-and-slip", 1), ("switch", 3))
    separable = True

    def __init__(self, station: Station) -> None:
        super().__init__(station)
        self.binding = Binding(station)

    def breaches(self, spec: Spec) -> Iterator[list[data.Breach]]:
        return data.breaches(spec, self.binding)

    def investigator(self, spec: Spec) -> Investigator:
        from interlock_fv.verify.accidents import Investigator  # It brings in networkx, which a proof does not need.

        return Investigator(spec, self.binding)

    def confirmer(self) -> Callable[[str, Finding], Finding]:
        from interlock_fv.verify.replay import Replayer

        return Replayer(self.station).confirmed

    @cached_property
    def _unreachable(self) -> list[str]:
        return unreachable_edges(self.binding)

    @cached_property
    def _slacks(self) -> list[tuple[Slack, Junction]]:
        return data.slacks(self.binding)

    def doubts(self) -> list[str]:
        empty = len(self._unreachable) == len(self.station.edges)
        return ["no train can enter this station or stand in it, so a proof would be empty"] if empty else []

    def warnings(self, explained: Collection[str]) -> Iterator[Remark]:
        yield from blocked_passages(self.binding)
        if edges := self._unreachable:
            message = "no train can reach {}: there is no boundary there and no room to stand clear of the junctions"
            names = ", ".join(edges[:5]) + (f" and {len(edges) - 5} more" if len(edges) > 5 else "")
            yield Remark(tuple(edges), message.format(names), self.station.edges[edges[0]].location)
        short = {slack: junction for slack, junction in self._slacks if slack.metres < 0}
        for slack, junction in short.items():
            if junction.name not in explained:
                cause = f"{slack.what} is {spell(-slack.metres)} m inside what it protects"
                yield Remark((junction.name,), f"{cause}; check the lengths and move it out", slack.location)

    def slack(self) -> tuple[Slack, ...]:
        tightest = [slack for slack, _ in self._slacks if slack.metres >= 0][:1]
        return (*tightest, data.margin_slack(self.binding))

    def sample(self, spec: Spec) -> tuple[TraceStep, ...]:
        return sample_run(spec, self.binding)
