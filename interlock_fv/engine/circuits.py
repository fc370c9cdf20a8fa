"""Boolean circuits and their minimal solutions as decision diagrams. oxidd builds them; callers get plain lists."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Sequence
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from operator import and_, or_, xor
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from oxidd.bcdd import BCDDFunction, BCDDManager


def _compiled_part() -> Any:
    """Of oxidd. The package round it adds only protocols and a version, and loads slower than most trees solve."""
    name, package = "oxidd._oxidd", find_spec("oxidd")
    if name not in sys.modules and package:
        spec = PathFinder.find_spec(name, package.submodule_search_locations)
        if spec and spec.loader:
            sys.modules[name] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules[name])
    return sys.modules.get(name) or import_module(name)


_oxidd = _compiled_part()
OutOfRoom: type[MemoryError] = _oxidd.DDMemoryError

MOST_LISTED = 2**23
_OPERATORS = {"and": and_, "or": or_, "xor": xor}
_LISTING_COST = 3  # Making this many nodes takes less time than a caller spends on one that is listed.
# Room for nodes costs nothing until it is used, but a cache is written at once. So the large one waits for large work.
_MOST_NODES = 2**26
_SMALL_CACHE, _LARGE_CACHE = 2**17, 2**21
_LARGE_WORK = 2**19


class Operation(NamedTuple):
    """`kind` is and, or, xor, not or atleast. Inputs count the variables first, and then the earlier operations."""

    kind: str
    inputs: Sequence[int]
    least: int = 0


class Diagram(NamedTuple):
    """Node 0 is false and node 1 true. Node n + 2 is `nodes[n]`, a (variable, high, low), and follows its children.

    As a family of sets it is zero-suppressed: each path to node 1 is the set of the variables whose high edge it takes.
    """

    nodes: list[tuple[int, int, int]]
    root: int


class Room:
    """Where diagrams are built. Whatever does not fit raises `OutOfRoom`."""

    def __init__(self) -> None:
        self._managers: dict[tuple[type, int], Any] = {}

    def smallest(
        self, variables: int, circuits: Sequence[Sequence[Operation]], patience: float = math.inf
    ) -> tuple[int, Diagram]:
        """Which of some circuits gives the smallest diagram, and that diagram. Variable 0 is at the top.

        Nobody can tell beforehand which order of the variables is good, so they race: the one that has made the
        fewest nodes moves next, with a discount for being near its end. The others may go on past a finisher for as
        long as that could still pay. With no finisher after `patience` nodes in all, there is no room.
        """
        manager = self._manager(_oxidd.BCDDManager, variables, patience)
        runs = {number: _build(manager, variables, circuit) for number, circuit in enumerate(circuits)}
        steps = [1 + sum(len(step.inputs) for step in circuit) for circuit in circuits]
        taken, effort, handicap = [0] * len(runs), [0] * len(runs), [0.0] * len(runs)
        finished: list[tuple[int, int, BCDDFunction]] = []
        # The exact count visits every variable, and the other moves in large steps.
        count = manager.num_inner_nodes if manager.num_vars() < 2000 else manager.approx_num_inner_nodes
        made = count()
        while runs and patience > 0:
            number = min(runs, key=handicap.__getitem__)
            try:
                function = next(runs[number])
            except OutOfRoom:
                del runs[number]
                manager.gc()
                continue
            before, made = made, count()
            spent = max(made - before, 1)
            patience -= spent
            effort[number] += spent
            taken[number] += 1
            handicap[number] = effort[number] * (1.1 - taken[number] / steps[number])
            if function is not None:
                del runs[number]
                size = function.node_count()
                finished.append((size, number, function))
                patience = min(patience, _LISTING_COST * size)
        if not finished:
            raise OutOfRoom
        _, number, function = min(finished)
        return number, _listed(function, manager.false(), manager.true())

    def minimal_solutions(self, variables: int, function: Diagram) -> Diagram:
        """The family of the least sets of variables that make a monotone function true.

        This is Rauzy's algorithm: a set with a variable is minimal unless the rest of it holds a solution. In a
        monotone function that solution can only be the rest itself, so a plain difference takes those sets out.
        """
        manager = self._manager(_oxidd.ZBDDManager, variables, len(function.nodes) * _LISTING_COST)
        alone = [manager.singleton(variable) for variable in range(variables)]
        found = [manager.empty(), manager.base()]
        for variable, high, low in function.nodes:
            found.append(alone[variable].make_node(found[high] - found[low], found[low]))
        return _listed(found[function.root], found[0], found[1])

    def _manager(self, kind: type, variables: int, nodes: float) -> Any:
        """One for work that makes about so many nodes."""
        cache = _SMALL_CACHE if nodes < _LARGE_WORK else _LARGE_CACHE
        if (kind, cache) not in self._managers:
            self._managers[kind, cache] = kind(_MOST_NODES, cache, 1)
        manager = self._managers[kind, cache]
        if variables > manager.num_vars():
            manager.add_vars(variables - manager.num_vars())
        return manager


def _build(manager: BCDDManager, variables: int, circuit: Sequence[Operation]) -> Iterator[BCDDFunction | None]:
    """None after each input of each operation, and then the value of the last operation."""
    true, false = manager.true(), manager.false()
    values = {number: manager.var(number) for number in range(variables)}
    last_use = {source: number for number, step in enumerate(circuit, variables) for source in step.inputs}
    for number, step in enumerate(circuit, variables):
        # From the bottom up, each input is mostly laid on top of the result, which then need not be copied.
        inputs = sorted((values[source] for source in step.inputs), key=lambda function: -(function.node_var() or 0))
        if step.kind == "not":
            result = ~inputs[0]
            yield None
        elif step.kind == "atleast":
            enough = [true] + [false] * step.least
            for function in inputs:
                enough[1:] = [function.ite(enough[count], enough[count + 1]) for count in range(step.least)]
                yield None
            result = enough[-1]
        else:
            result = true if step.kind == "and" else false
            for function in inputs:
                result = _OPERATORS[step.kind](result, function)
                yield None
        values[number] = result
        for source in step.inputs:
            if last_use[source] == number:
                values.pop(source, None)
    yield values[variables + len(circuit) - 1]


def _listed(root: Any, zero: Any, one: Any) -> Diagram:
    if root.node_count() > MOST_LISTED:
        raise OutOfRoom
    numbers = {zero: 0, one: 1}
    nodes: list[tuple[int, int, int]] = []
    stack = [] if root in numbers else [(root, root.cofactors())]
    while stack:
        node, (high, low) = stack[-1]
        if (high_number := numbers.get(high)) is None:
            stack.append((high, high.cofactors()))
        elif (low_number := numbers.get(low)) is None:
            stack.append((low, low.cofactors()))
        else:
            numbers[node] = len(numbers)
            nodes.append((node.node_var(), high_number, low_number))
            stack.pop()
    return Diagram(nodes, numbers[root])
