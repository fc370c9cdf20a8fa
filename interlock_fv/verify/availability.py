"""Finds track that the obstruction points make unusable. That is safe, but it is not what anyone meant."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from interlock_fv.results import Remark
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Arm, Kind, Way
from interlock_fv.station.track import Span, Track
from interlock_fv.verify.facts import Binding
from interlock_fv.verify.wording import arm_name, setting_name


def blocked_passages(binding: Binding) -> Iterator[Remark]:
    """Passages on which a train would need its junction locked for two settings at once."""
    spans: dict[str, list[tuple[Arm, Span]]] = defaultdict(list)
    for zone in binding.guarded:
        junction, arm = binding.arms[zone.arm]
        spans[junction.name].append((arm, zone.span))
    for name, zones in spans.items():
        if len({span.edge for _, span in zones}) == len(zones):
            continue
        junction = binding.station.junctions[name]
        for setting, *arms in junction.passages:
            barred = [span for arm, span in zones if setting not in junction.settings(arm)]
            if stuck := next((arm for arm in arms if not _gets_clear(binding.track, arm, barred)), None):
                how = setting_name(junction, setting)
                message = (
                    f"no train can pass {name} {'in ' if junction.kind is Kind.SWITCH else ''}{how}: the zone of its"
                    f" {arm_name(junction, stuck)} meets that of a conflicting arm; bring the obstruction points closer"
                    " in, or check the lengths"
                )
                yield Remark((name,), message, stuck.obstruction.location)


def unreachable_edges(binding: Binding) -> list[str]:
    """Edges that are connected neither to a boundary nor to anywhere that a train can be registered."""
    track, system = binding.track, binding.station.system
    reached: set[str] = set()

    def flood(edge: str) -> None:
        pending = [edge]
        while pending:
            if (edge := pending.pop()) not in reached:
                reached.add(edge)
                pending += [link.target.edge for forward in (True, False) for link in track.links[Way(edge, forward)]]

    for way in filter(track.leads_out, binding.ways):
        flood(way.edge)
    for edge in binding.edges:
        if edge not in reached and binding.room(edge) > system.front_margin.metres + system.rear_margin.metres:
            flood(edge)
    return [edge for edge in binding.edges if edge not in reached]


def _gets_clear(track: Track, arm: Arm, barred: list[Span]) -> bool:
    """Whether some run along the arm passes its obstruction point, or ends, without touching a barred span."""
    pending: list[tuple[Way, Exact]] = [(arm.way, arm.obstruction.metres)]
    seen = set()
    while pending:
        way, left = pending.pop()
        _, low, high = track.span(way, 0, min(left, track.length(way)))
        if way in seen or any(span.edge == way.edge and span.low <= high and low <= span.high for span in barred):
            continue
        seen.add(way)
        if left <= track.length(way) or not track.links[way]:
            return True
        pending += [(link.target, left - track.length(way)) for link in track.links[way]]
    return False
