"""What a simulation is asked to run. Distances are metres, and times are seconds after midnight."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum, auto

from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Way


@dataclass(frozen=True, slots=True)
class Stock:
    """`speed` is in km/h, and `acceleration` and `braking` in m/s²."""

    length: Exact
    speed: Exact
    acceleration: Exact
    braking: Exact


@dataclass(frozen=True, slots=True)
class Noise:
    """Random faults. The first three are chances for each telegram."""

    lost: Exact = 0
    late: Exact = 0
    duplicated: Exact = 0
    longest_delay: Exact = 10
    stalled: Exact = 0  # for each throw
    detection_lost: Exact = 0  # for each poll, at one switch
    longest_fault: Exact = 60
    odometry: bool = False  # reported positions wander within the position error


@dataclass(frozen=True, slots=True)
class Conditions:
    throw_time: Exact = 6
    block_length: Exact | None = None
    deadlock_check: bool = True
    noise: Noise = Noise()


@dataclass(frozen=True, slots=True)
class Stop:
    """The front stops `distance` along `way`. The train leaves after `dwell`, and not before `depart`."""

    way: Way
    distance: Exact
    arrive: Exact | None = None
    depart: Exact | None = None
    dwell: Exact = 0
    turn_back: bool = False


@dataclass(frozen=True, slots=True)
class Service:
    """A train that starts from rest just outside a boundary. With no `exit` it stays at its last stop."""

    name: str
    stock: Stock
    entry: Way
    at: Exact
    stops: tuple[Stop, ...]
    exit: Way | None


class Trouble(StrEnum):
    STALL = auto()
    LOSE_DETECTION = auto()
    SILENCE = auto()
    RED_SIGNAL = auto()


@dataclass(frozen=True, slots=True)
class Incident:
    """`name` is a junction, a train, or the edge on which a signal stands `position` from the start."""

    trouble: Trouble
    name: str
    at: Exact
    until: Exact | None = None
    position: Exact = 0


@dataclass(frozen=True, slots=True)
class Scenario:
    """`close_up` names a train that is to start as early as it can without being slowed by the others."""

    name: str
    services: tuple[Service, ...]
    end: Exact
    conditions: Conditions = Conditions()
    incidents: tuple[Incident, ...] = ()
    close_up: str | None = None
