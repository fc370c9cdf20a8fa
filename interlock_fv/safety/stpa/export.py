"""Turns the combinations of failure modes into fault trees, to be drawn or written as Open-PSA."""

from __future__ import annotations

from collections.abc import Iterable

from interlock_fv.safety.stpa.ratings import Ratings
from interlock_fv.safety.stpa.values import Analysis, Tree
from interlock_fv.safety.trees.model import Event, FaultTree, Gate, Kind, from_cut_sets


def fault_tree(analysis: Analysis, tree: Tree, ratings: Ratings, order: int | None = None) -> FaultTree:
    """What is undecided is counted under a gate of its own, since leaving it out could understate the risk.

    Give the `order` if the tree goes without its report, so that it says itself what it leaves out.
    """
    prefix = "" if analysis.subject == "interlocking" else f"{analysis.subject.partition(' ')[2]} "
    events = {prefix + row.name: Event(ratings.probability.get(row.name), row.doc) for row in analysis.factors}
    top = prefix + tree.hazard
    while top in events:
        top += "_"

    def part(name: str, label: str, sets: Iterable[Iterable[str]]) -> FaultTree:
        return from_cut_sets(name, label, ([prefix + member for member in members] for members in sets), events)

    limit = f"combinations of up to {order} failure modes" if events else "no failure mode is marked"
    limit += "; undecided ones are counted" * bool(tree.undecided)
    shown = part(top, analysis.hazards[tree.hazard] + f" ({limit})" * bool(order), tree.cut_sets)
    if not tree.undecided:
        return shown
    rest = part(f"{top} undecided", "undecided, and so counted", tree.undecided)
    whole = Gate(Kind.OR, (*shown.gates[top].inputs, rest.top), shown.gates[top].label)
    return FaultTree(top, {**shown.gates, **rest.gates, top: whole}, events).trimmed()
