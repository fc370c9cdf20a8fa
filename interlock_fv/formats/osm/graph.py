"""Joins the steps between nodes into chains, each from one place where something happens to the next."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from interlock_fv.formats.globe import metres_between
from interlock_fv.formats.osm.extract import values
from interlock_fv.formats.osm.selection import MOVABLE, Selection
from interlock_fv.formats.places import Port
from interlock_fv.source.numbers import Exact, exact

_BREAKS = frozenset({"switch", "railway_crossing", "buffer_stop", *MOVABLE})


@dataclass(frozen=True, eq=False)
class Chain:
    """Plain track. `offsets` are its nodes' distances from the first, and `ways` lie between the nodes."""

    name: str
    nodes: list[int]
    ways: list[int]
    offsets: list[float]

    @property
    def length(self) -> Exact:
        return centimetres(max(self.offsets[-1], 0.01))


class Leg(NamedTuple):
    """A chain as seen from one of its ends: from its first node if `up`."""

    chain: Chain
    up: bool

    @property
    def port(self) -> Port:
        return Port(self.chain.name, 0 if self.up else self.chain.length, self.up)

    @property
    def way(self) -> int:
        return self.chain.ways[0 if self.up else -1]


@dataclass(frozen=True)
class Graph:
    """`legs` lists the track out of each node at which a chain ends."""

    chosen: Selection
    chains: list[Chain]
    legs: dict[int, list[Leg]]


def join(chosen: Selection) -> Graph:
    """The order and the names depend on ids alone, not on the order of the file."""
    breaks = {node for node in chosen.steps if _is_break(chosen, node)}
    runs = []
    walked: set[tuple[int, int]] = set()
    for start in (*sorted(breaks), *sorted(chosen.steps)):
        for ahead in sorted(chosen.steps[start]):
            if (start, ahead) not in walked:
                nodes = [start, ahead]
                while nodes[-1] not in breaks and nodes[-1] != start:  # a ring has no break
                    nodes.append(next(node for node in chosen.steps[nodes[-1]] if node != nodes[-2]))
                walked.update(pairwise(nodes), pairwise(reversed(nodes)))
                runs.append(nodes)
    chains = _named(chosen, runs)
    legs = defaultdict(list)
    for chain in chains:
        legs[chain.nodes[0]].append(Leg(chain, True))
        legs[chain.nodes[-1]].append(Leg(chain, False))
    return Graph(chosen, chains, dict(sorted(legs.items())))


def centimetres(metres: float) -> Exact:
    return exact(Fraction(round(metres * 100), 100))


def _is_break(chosen: Selection, node: int) -> bool:
    if len(chosen.steps[node]) != 2 or chosen.unseen.get(node) or chosen.strangers.get(node):
        return True
    return not _BREAKS.isdisjoint(values(chosen.nodes[node].tags, "railway"))


def _named(chosen: Selection, runs: list[list[int]]) -> list[Chain]:
    """A chain is called after the way that makes up most of it."""
    by_way = defaultdict(list)
    for nodes in runs:
        ways = [chosen.steps[one][other] for one, other in pairwise(nodes)]
        metres = [metres_between(chosen.nodes[one].point, chosen.nodes[other].point) for one, other in pairwise(nodes)]
        shares: Counter[int] = Counter()
        for way, step in zip(ways, metres, strict=True):
            shares[way] += round(step * 100)
        by_way[shares.most_common(1)[0][0]].append((nodes, ways, list(accumulate(metres, initial=0.0))))
    return [
        Chain(f"w{way}/{number}" if len(parts) > 1 else f"w{way}", *part)
        for way, parts in sorted(by_way.items())
        for number, part in enumerate(parts, 1)
    ]
