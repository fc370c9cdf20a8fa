"""The physical world: where trains really are, their onboard units and the switch machines."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise

from interlock_fv.reference import events
from interlock_fv.reference.decisions import ACCEPTED, Decision, Reason, unknown_train
from interlock_fv.reference.ground import Ground, Span
from interlock_fv.reference.stretch import Stretch, turned
from interlock_fv.reference.wires import Authority, Report, Wires
from interlock_fv.source.numbers import Exact
from interlock_fv.station.model import Setting, Station, Way


@dataclass(slots=True)
class Train:
    """`track` is the ways under the body, rear first; for a train outside, the way that it is next to.

    `stop` is the committed stopping point, `body` the part of the train that is on edges, and `swept` the track that
    its front ran over in its last move.
    """

    name: str
    length: Exact
    track: list[Stretch]
    front: Exact
    stop: Exact
    epoch: int = 0
    silent: bool = False
    body: list[Span] = field(default_factory=list)
    swept: list[Span] = field(default_factory=list)

    @property
    def at_rest(self) -> bool:
        return self.front == self.stop

    def is_at_entrance(self, way: Way) -> bool:
        """Whether it is coming in by the boundary at which `way` begins, or is part of the way out by it."""
        first, last, rear = self.track[0], self.track[-1], self.front - self.length
        return (first.way == way and rear < first.begin) or (last.way == way.opposite and rear < last.end < self.front)


@dataclass(slots=True)
class Machine:
    """While the blades are `moving`, `lie` is where they last lay."""

    lie: Setting = Setting.NORMAL
    moving: bool = False
    stalled: bool = False


class World:
    """Refuses only what physics or a working onboard unit rules out. It lets accidents happen."""

    def __init__(
        self, station: Station, wires: Wires, log: events.Log | None = None, ground: Ground | None = None
    ) -> None:
        self.ground = ground or Ground(station)
        self.position_error = station.system.position_error.metres
        self.front_margin = station.system.front_margin.metres
        self.log = log
        self.wires = wires
        self.detected, self.authorities, self.reports = wires.detected, wires.authorities, wires.reports
        self.trains: dict[str, Train] = {}
        self.machines = {junction: Machine() for junction in wires.detected}

    # Trains come and go

    def place(self, train: str, way: Way, reported: Exact, length: Exact, front: Exact) -> Decision:
        """Half of a joint step, which `Railway.register` makes and logs."""
        if train in self.trains:
            return Decision(Reason.NAME_USED, f"there already is a train {train}")
        if not -self.position_error <= front - reported <= self.position_error:
            return Decision(Reason.POSITION_ERROR, f"{train} cannot be so far from where it reports")
        end = self.ground.edges[way.edge].length
        if front > end or (front < length and not self.ground.leads_outside(way.opposite)):
            return Decision(Reason.OFF_THE_EDGE, f"{train} hangs over an end of {way.edge}")
        if front < length and (waiting := next((t for t in self.trains.values() if t.is_at_entrance(way)), None)):
            return Decision(Reason.BOUNDARY_OCCUPIED, f"{waiting.name} is still at the boundary of {way.edge}")
        new = Train(train, length, [Stretch(way, 0, end)], front, front)
        new.body = self.ground.spans(new.track, front - length, front)
        for span in new.body:
            for other in self.trains.values():
                if any(span.overlaps(part) for part in other.body):
                    return Decision(Reason.TRACK_OCCUPIED, f"{other.name} stands there")
            for area in (*self.ground.blades[way.edge], *self.ground.foulings[way.edge]):
                if span.overlaps(area.span):
                    return Decision(Reason.IN_ZONE, f"{train} would stand foul of {area.junction}")
        self.trains[train] = new
        return ACCEPTED

    def change_ends(self, train: str) -> None:
        """Half of a joint step, which `Railway.turn_back` makes and logs."""
        unit = self.trains[train]
        unit.track, unit.swept = turned(unit.track), []
        unit.front = unit.stop = unit.length - unit.front
        unit.body = self.ground.spans(unit.track, unit.front - unit.length, unit.front)
        unit.epoch += 1

    def leave(self, train: str) -> Decision:
        """Forget a train that has checked out, so that a long run does not fill the memory."""
        if not (unit := self.trains.get(train)):
            return unknown_train(train)
        if unit.front - unit.length < unit.track[-1].end:
            return Decision(Reason.STILL_INSIDE, f"the rear of {train} is not yet outside")
        del self.trains[train]
        return self._done(events.Left(train))

    # Onboard units

    def accept(self, train: str, authority: Authority, stop: Exact) -> Decision:
        if not (decision := self._is_listening(train)):
            return decision
        unit = self.trains[train]
        if authority.train != train:
            return Decision(Reason.WRONG_TRAIN, f"the authority is for {authority.train}, not {train}")
        if authority.epoch != unit.epoch:
            return Decision(Reason.WRONG_EPOCH, f"the authority is of epoch {authority.epoch}, not {unit.epoch}")
        if stop < unit.stop:
            return Decision(Reason.STOP_GOES_BACK, f"{train} can no longer stop so soon")
        if stop > authority.limit - self.front_margin + self.position_error:
            return Decision(Reason.BEYOND_AUTHORITY, f"the onboard unit of {train} would brake before that")
        unit.stop = stop
        return self._done(events.Accepted(train, authority, stop))

    def obey_stop(self, train: str) -> Decision:
        if not (decision := self._is_listening(train)):
            return decision
        unit = self.trains[train]
        if unit.epoch >= self.wires.epochs[train]:
            return Decision(Reason.NO_STOP_ORDER, f"{train} has no stop order to obey")
        unit.epoch = self.wires.epochs[train]
        return self._done(events.StopObeyed(train))

    def report(self, train: str, error: Exact = 0) -> Decision:
        if not (decision := self._is_listening(train)):
            return decision
        if not -self.position_error <= error <= self.position_error:
            return Decision(Reason.POSITION_ERROR, f"the position of {train} cannot be so far out")
        unit = self.trains[train]
        report = Report(train, unit.front + error, unit.epoch, unit.at_rest)
        self.reports.append(report)
        return self._done(events.Reported(train, error, report))

    def fall_silent(self, train: str) -> Decision:
        if not (decision := self._is_listening(train)):
            return decision
        self.trains[train].silent = True
        return self._done(events.FellSilent(train))

    def _is_listening(self, train: str) -> Decision:
        if train not in self.trains:
            return unknown_train(train)
        if self.trains[train].silent:
            return Decision(Reason.SILENT, f"the radio of {train} has failed")
        return ACCEPTED

    # Motion

    def move(self, train: str, front: Exact, prefer: Collection[Way] = ()) -> Decision:
        """Run on over any number of nodes. Where the blades lead nowhere, a way in `prefer` is taken if it can be."""
        if not (decision := self._may_run(train, front)):
            return decision
        unit = self.trains[train]
        course = [unit.track[-1]]
        while not self._ends_on(last := course[-1], front):
            if not (onward := self._steered(last.way)):
                return Decision(Reason.BUFFER_STOP, f"{last.way.edge} ends at a buffer stop before that")
            course.append(self._after(last, next((way for way in onward if way in prefer), onward[0])))
        if len(course) == 1:
            return self.run_along(train, front)
        swept: list[Span] = []
        for left, entered in pairwise(course):
            self.run_onto(train, left.way, entered.way, front if entered is course[-1] else entered.end)
            swept += unit.swept
        unit.swept = swept
        return ACCEPTED

    def run_along(self, train: str, front: Exact) -> Decision:
        """Run forward along the way that the front is on, or out over its boundary."""
        if not (decision := self._may_run(train, front)):
            return decision
        unit = self.trains[train]
        if not self._ends_on(unit.track[-1], front):
            return Decision(Reason.OFF_THE_EDGE, f"{unit.track[-1].way.edge} ends before that")
        self._advance(unit, front)
        return self._done(events.Moved(train, front))

    def run_onto(self, train: str, left: Way, entered: Way, front: Exact) -> Decision:
        """Run forward over one node."""
        if not (decision := self._may_run(train, front)):
            return decision
        unit = self.trains[train]
        if unit.track[-1].way != left or front <= unit.track[-1].end:
            return Decision(Reason.NOT_AT_NODE, f"the front of {train} would not cross the end of {left.edge}")
        if entered not in self._steered(left):
            return Decision(Reason.DOES_NOT_FOLLOW, f"the rails do not lead from {left.edge} to {entered.edge}")
        stretch = self._after(unit.track[-1], entered)
        if not self._ends_on(stretch, front):
            return Decision(Reason.OFF_THE_EDGE, f"{entered.edge} ends before that")
        unit.track.append(stretch)
        self._advance(unit, front)
        return self._done(events.Crossed(train, left, entered, front))

    def _may_run(self, train: str, front: Exact) -> Decision:
        if not (unit := self.trains.get(train)):
            return unknown_train(train)
        if front <= unit.front:
            return Decision(Reason.NOT_FORWARD, f"{train} runs only forward")
        if front > unit.stop:
            return Decision(Reason.BEYOND_STOP, f"{train} stops before that")
        return ACCEPTED

    def _ends_on(self, stretch: Stretch, front: Exact) -> bool:
        return front <= stretch.end or self.ground.leads_outside(stretch.way)

    def _after(self, stretch: Stretch, way: Way) -> Stretch:
        return Stretch(way, stretch.end, stretch.end + self.ground.edges[way.edge].length)

    def _steered(self, way: Way) -> list[Way]:
        """The way that the blades lead on to. If they move or lie against the train, it may end up on any."""
        links = self.ground.links[way]
        for link in links:
            machine = self.machines.get(link.junction) if link.junction is not None else None
            if machine and not machine.moving and machine.lie is link.setting:
                return [link.way]
        return [link.way for link in links]

    def _advance(self, unit: Train, front: Exact) -> None:
        unit.swept = self.ground.spans(unit.track, unit.front, front)
        unit.front, rear = front, front - unit.length
        while len(unit.track) > 1 and unit.track[0].end <= rear:
            del unit.track[0]
        unit.body = self.ground.spans(unit.track, rear, front)

    # Switch machines

    def start_throw(self, junction: str) -> Decision:
        if not (machine := self.machines.get(junction)):
            return _no_machine(junction)
        if junction in self.wires.locked:
            return Decision(Reason.LOCKED, f"WLR has cut the drive of {junction}")
        if machine.moving:
            return Decision(Reason.MOVING, f"{junction} is already moving")
        if self.wires.commanded[junction] is machine.lie:
            return Decision(Reason.LIES_AS_COMMANDED, f"{junction} already lies {machine.lie}")
        machine.moving, self.detected[junction] = True, None
        return self._done(events.ThrowStarted(junction))

    def finish_throw(self, junction: str) -> Decision:
        if not (machine := self.machines.get(junction)):
            return _no_machine(junction)
        if not machine.moving:
            return Decision(Reason.NOT_MOVING, f"{junction} is not moving")
        if machine.stalled:
            return Decision(Reason.STALLED, f"{junction} has stalled")
        machine.moving = False
        machine.lie = self.detected[junction] = self.wires.commanded[junction]
        return self._done(events.ThrowFinished(junction))

    def stall(self, junction: str) -> Decision:
        if not (machine := self.machines.get(junction)):
            return _no_machine(junction)
        if not machine.moving:
            return Decision(Reason.NOT_MOVING, f"{junction} is not moving")
        if machine.stalled:
            return Decision(Reason.STALLED, f"{junction} has already stalled")
        machine.stalled = True
        return self._done(events.Stalled(junction))

    def free(self, junction: str) -> Decision:
        if not (machine := self.machines.get(junction)):
            return _no_machine(junction)
        if not machine.stalled:
            return Decision(Reason.NOT_STALLED, f"{junction} has not stalled")
        machine.stalled = False
        return self._done(events.Freed(junction))

    def lose_detection(self, junction: str) -> Decision:
        if junction not in self.machines:
            return _no_machine(junction)
        if self.detected[junction] is None:
            return Decision(Reason.NOT_DETECTED, f"{junction} has no detection to lose")
        self.detected[junction] = None
        return self._done(events.DetectionLost(junction))

    def regain_detection(self, junction: str) -> Decision:
        if not (machine := self.machines.get(junction)):
            return _no_machine(junction)
        if machine.moving:
            return Decision(Reason.MOVING, f"{junction} is moving")
        if self.detected[junction] is not None:
            return Decision(Reason.DETECTED, f"{junction} has not lost its detection")
        self.detected[junction] = machine.lie
        return self._done(events.DetectionRegained(junction))

    def _done(self, event: events.Event) -> Decision:
        if self.log:
            self.log(event)
        return ACCEPTED


def _no_machine(junction: str) -> Decision:
    return Decision(Reason.NO_MACHINE, f"{junction} is not a switch or a slip")
