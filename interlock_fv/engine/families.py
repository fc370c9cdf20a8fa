"""The minimal solutions of a function with negations, by Rauzy's algorithm.

oxidd cannot take supersets out of a family, and making the function monotone first can take far longer.
"""

from __future__ import annotations

import sys

from interlock_fv.engine.circuits import MOST_LISTED, Diagram, OutOfRoom


def minimal_solutions(function: Diagram) -> Diagram:
    """The family of the least sets of variables that make the function true while all the others are false."""
    bottom = 1 + max((node[0] for node in function.nodes), default=0)
    nodes = [(bottom, 0, 0), (bottom, 1, 1)]
    numbers: dict[tuple[int, int, int], int] = {}
    known: dict[int, int] = {}

    def make(variable: int, high: int, low: int) -> int:
        if not high:
            return low
        node = variable, high, low
        if (number := numbers.setdefault(node, len(nodes))) == len(nodes):
            nodes.append(node)
        return number

    def without(family: int, others: int) -> int:
        """The sets that hold none of `others`. In neither family does one set hold another."""
        if family < 2:
            return 0 if others == 1 else family
        variable, high, low = nodes[family]
        while nodes[others][0] < variable:
            others = nodes[others][2]
        if others == 1 or others == family:
            return 0
        if not others:
            return family
        key = family << 32 | others
        if (result := known.get(key)) is None:
            first, with_first, rest = nodes[others]
            if variable == first:
                high, others = without(high, with_first), rest
            result = known[key] = make(variable, without(high, others), without(low, others))
        return result

    found = [0, 1]
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + bottom)
    try:
        for variable, high, low in function.nodes:
            found.append(make(variable, without(found[high], found[low]), found[low]))
            if len(nodes) > MOST_LISTED:
                raise OutOfRoom
            if len(known) > 2 * MOST_LISTED:
                known.clear()
    finally:
        sys.setrecursionlimit(limit)
    return _reachable(nodes, found[function.root])


def _reachable(nodes: list[tuple[int, int, int]], root: int) -> Diagram:
    used = {root}
    for number in range(root, 1, -1):
        if number in used:
            used.update(nodes[number][1:])
    numbers = {old: new for new, old in enumerate(sorted(used | {0, 1}))}
    kept = (nodes[old] for old in numbers if old > 1)
    return Diagram([(variable, numbers[high], numbers[low]) for variable, high, low in kept], numbers[root])
