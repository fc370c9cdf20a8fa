"""The analysis of fault trees, as text and as JSON."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from interlock_fv.report.columns import Table
from interlock_fv.report.text import plain
from interlock_fv.safety.trees.model import Kind
from interlock_fv.safety.trees.results import Analysis, CutSets

_MEASURES = ("event", "probability", "Birnbaum", "criticality", "diagnosis", "RAW", "RRW")


def trees_json(results: Sequence[Analysis], mission_hours: float | None) -> str:
    first, *others = map(_document, results)
    with _long_numbers():
        document = {"format": 1, **first, "mission_time": mission_hours, "other_tops": others}
        return json.dumps(document, indent=2) + "\n"


def trees_text(results: Sequence[Analysis], mission_hours: float | None, leading: int) -> str:
    with _long_numbers():
        blocks = ["\n".join(map(plain, _lines(result, leading))) for result in results]
    return "\n\n".join(blocks + [f"Mission time: {mission_hours or 0:g} h"] * (mission_hours is not None)) + "\n"


@contextmanager
def _long_numbers() -> Iterator[None]:
    """A count can have more digits than Python will write unasked."""
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


def _document(result: Analysis) -> dict[str, Any]:
    sets = result.cut_sets
    return {
        "top": result.tree.top,
        "probability": result.probability,
        "cut_set_count": sets.count if sets else None,
        "not_computed": result.gaps,
        "basic_events": len(result.tree.events),
        "cut_sets_by_order": sets.by_order if sets else None,
        "cut_sets": [one._asdict() for one in sets.leading] if sets else None,
        "importance": None if result.importance is None else [one._asdict() for one in result.importance],
    }


def _lines(result: Analysis, leading: int) -> Iterator[str]:
    tree, sets = result.tree, result.cut_sets
    label = tree.gates[tree.top].label
    yield f"{tree.top}: {label}" if label else tree.top
    yield f"  Basic events      {len(tree.events):,}"
    yield f"  Probability       {'unknown' if result.probability is None else f'{result.probability:.6g}'}"
    yield f"  Minimal cut sets  {_counts(sets) if sets else 'unknown'}"
    yield from (f"  Not finished: {gap}" for gap in result.gaps)
    if sets and any(gate.kind in (Kind.NOT, Kind.XOR) for gate in tree.gates.values()):
        yield "  The tree has negations: a cut set causes the top when no other event has happened."
    if sets and sets.leading:
        rated = sets.leading[0].probability is not None
        yield ""
        yield f"{'Likeliest' if rated else 'Shortest'} cut sets"
        rows = [(", ".join(one.events) or "(no event is needed)", _figure(one.probability)) for one in sets.leading]
        yield from Table(("events", "probability"), rows).lines()
    if result.importance and leading:
        yield ""
        yield "Most critical events"
        measures = [(one.event, *map(_figure, one[1:])) for one in result.importance[:leading]]
        yield from Table(_MEASURES, measures).lines()


def _counts(sets: CutSets) -> str:
    parts = [f"{count:,} of order {order}" for order, count in sets.by_order.items()][:4]
    if longer := sets.count - sum(list(sets.by_order.values())[:4]):
        parts += [f"{longer:,} longer"] * bool(parts)
    return f"{sets.count:,} ({', '.join(parts)})" if parts else f"{sets.count:,}"


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{value:.4g}"
