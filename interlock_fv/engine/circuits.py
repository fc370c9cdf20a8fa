"""Boolean circuits as decision diagrams. oxidd builds them; callers get plain lists."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import and_, or_, xor
from typing import Any, NamedTuple, TypeAlias

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError

from interlock_fv.source.collector import collector_paused

Function: TypeAlias = BCDDFunction
OutOfRoom = DDMemoryError

_OPERATORS = {"and": and_, "or": or_, "xor": xor}
_MOST_NODES = 2**26
MOST_LISTED = 2**23
_CACHE = 2**21
_LISTING_COST = 3  # Making this many nodes takes less time than a caller spends on one that is listed.


class Operation(NamedTuple):
    """`kind` is and, or, xor, not or atleast. Inputs count the variables first, and then the earlier operations."""

    kind: str
    inputs: Sequence[int]
    least: int = 0


@dataclass(frozen=True)
class Diagram:
    """Node 0 is false and node 1 true. Node n + 2 is `nodes[n]`, a (variable, high, low), and follows its children.

    As a family of sets it is zero-suppressed: each path to node 1 is the set of the variables whose high edge it takes.
    """

    nodes: list[tuple[int, int, int]]
    root: int


class Room:
    """Where diagrams are built. Whatever does not fit raises `OutOfRoom`."""

    def __init__(self) -> None:
        self._manager = BCDDManager(_MOST_NODES, _CACHE, 1)

    def smallest(self, variables: int, circuits: Sequence[Sequence[Operation]]) -> tuple[int, Diagram]:
        """Which of some circuits gives the smallest diagram, and that diagram. Variable 0 is at the top.

        Nobody can tell beforehand which order of the variables is good, so they race: the one that has made the
        fewest nodes moves next, and the others may go on past a finisher for as long as that could still pay.
        """
        manager = self._manager
        manager.add_vars(max(0, variables - manager.num_vars()))
        runs = {number: self._build(variables, circuit) for number, circuit in enumerate(circuits)}
        effort = dict.fromkeys(runs, 0)
        finished: list[tuple[int, int, Function]] = []
        count = manager.num_inner_nodes if len(circuits) > 1 else lambda: 0  # It visits every variable.
        limit, made = math.inf, count()
        while runs and effort[number := min(runs, key=effort.__getitem__)] < limit:
            try:
                function = next(runs[number])
            except OutOfRoom:
                del runs[number]
                manager.gc()
                continue
            before, made = made, count()
            effort[number] += max(made - before, 1)
            if function is not None:
                del runs[number]
                size = function.node_count()
                finished.append((size, number, function))
                limit = min(limit, effort[number] + _LISTING_COST * size)
        if not finished or min(finished)[0] > MOST_LISTED:
            raise OutOfRoom
        _, number, function = min(finished)
        return number, _listed(function, manager.false(), manager.true())

    def _build(self, variables: int, circuit: Sequence[Operation]) -> Iterator[Function | None]:
        """None after each operation, and then the value of the last."""
        values = {number: self._manager.var(number) for number in range(variables)}
        last_use = {source: number for number, step in enumerate(circuit, variables) for source in step.inputs}
        for number, step in enumerate(circuit, variables):
            values[number] = self._apply(step, [values[source] for source in step.inputs])
            for source in step.inputs:
                if last_use[source] == number:
                    values.pop(source, None)
            yield None
        yield values[variables + len(circuit) - 1]

    def _apply(self, step: Operation, inputs: list[Function]) -> Function:
        true, false = self._manager.true(), self._manager.false()
        if step.kind == "not":
            return ~inputs[0]
        # From the bottom up, each input is mostly laid on top of the result, which then need not be copied.
        inputs.sort(key=lambda function: -(function.node_var() or 0))
        if step.kind == "atleast":
            enough = [true] + [false] * step.least
            for function in inputs:
                enough[1:] = [function.ite(enough[count], enough[count + 1]) for count in range(step.least)]
            return enough[-1]
        result = true if step.kind == "and" else false
        for function in inputs:
            result = _OPERATORS[step.kind](result, function)
        return result


def _listed(root: Function, false: Function, true: Function) -> Diagram:
    numbers = {false: 0, true: 1}
    nodes: list[tuple[int, int, int]] = []
    stack: list[Any] = [] if root in numbers else [(root, *(root.cofactors() or ()))]
    with collector_paused():
        while stack:
            node, high, low = stack[-1]
            if (high_number := numbers.get(high)) is None:
                stack.append((high, *high.cofactors()))
            elif (low_number := numbers.get(low)) is None:
                stack.append((low, *low.cofactors()))
            else:
                numbers[node] = len(numbers)
                nodes.append((node.node_var(), high_number, low_number))
                stack.pop()
    return Diagram(nodes, numbers[root])
