"""What a reader found in a file, before it is checked and its omitted values are filled in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from interlock_fv.source.errors import Location
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Assumption, Counted, Distance, Edge, Gap, Kind, Setting

SWITCH_ARMS = ("trunk", "normal", "reverse")
CROSSING_ARMS = ("a1", "a2", "b1", "b2")


class Mention(NamedTuple):
    """A name that refers to something else, and where it was written."""

    name: str
    location: Location


class ArmDraft(NamedTuple):
    """One track at a junction. A distance is None where the file gives none."""

    edge: Mention
    obstruction: Distance | None = None
    blade: Distance | None = None
    fouling: Distance | None = None


class JunctionDraft(NamedTuple):
    """`arms` are in the order of SWITCH_ARMS or CROSSING_ARMS. Only a slip has `curves`."""

    name: str
    kind: Kind
    arms: tuple[ArmDraft, ...]
    location: Location
    curves: tuple[Setting, ...] = ()
    counts_as: Counted | None = None


class SystemDraft(NamedTuple):
    location: Location
    position_error: Distance | None = None
    front_margin: Distance | None = None
    rear_margin: Distance | None = None


@dataclass(frozen=True)
class Unread:
    """What a reader has already reported as faulty, so that the checks do not report its consequences.

    `anything` means that a whole part of the file was lost, and any name may have been declared in it.
    """

    edges: frozenset[str] = frozenset()
    junctions: frozenset[str] = frozenset()
    anything: bool = False


@dataclass(frozen=True)
class StationDraft:
    name: str
    file: str
    system: SystemDraft
    edges: Mapping[str, Edge]
    junctions: Sequence[JunctionDraft]
    buffer_stops: Sequence[Mention] = ()
    gaps: Sequence[Gap] = ()
    out_of_scope: Mapping[Mention, str] = field(default_factory=dict)
    assumptions: Sequence[Assumption] = ()
    notes: Sequence[str] = ()
    unread: Unread = Unread()
    coordinates: Mapping[Mention, tuple[Exact, Exact]] = field(default_factory=dict)
