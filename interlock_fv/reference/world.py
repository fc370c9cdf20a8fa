"""The physical world: where trains really are, their onboard units and the switch machines."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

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


@dataclass(slots=True)
class Machine:
    """While the blades are `moving`, `lie` is where they last lay."""

    lie: Setting = Setting.NORMAL
    moving: bool = False
    stalled: bool = False


class World:
    """Refuses only what physics or a working onboard unit rules out. It lets accidents happen."""

    def __init__(self, station: Station, wires: Wires, log: events.Log | None = None) -> None:
        self.ground = Ground(station)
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
        new = Train(train, length, [Stretch(way, 0, end)], front, front)
        new.body = self._spans(new.track, front - length, front)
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
        unit.body = self._spans(unit.track, unit.front - unit.length, unit.front)
        unit.epoch += 1

    def leave(self, train: str) -> Decision:
        """Forget a train that has gone for good, so that a long run does not fill the memory."""
        if not (unit := self.trains.get(train)):
            return unknown_train(train)
        if train in self.wires.epochs or unit.front - unit.length < unit.track[-1].end:
            return Decision(Reason.STILL_INSIDE, f"{train} has not checked out, or its rear is not yet outside")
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
        if unit.epoch >= self.wires.epochs.get(train, 0):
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
        if train not in self.trains:
            return unknown_train(train)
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
        """Run forward. Where the blades lead nowhere, the train takes a way in `prefer` if the rails allow one."""
        if not (unit := self.trains.get(train)):
            return unknown_train(train)
        if front <= unit.front:
            return Decision(Reason.NOT_FORWARD, f"{train} runs only forward")
        if front > unit.stop:
            return Decision(Reason.BEYOND_STOP, f"{train} stops before that")
        course = [unit.track[-1]]
        while front > (last := course[-1]).end and not self.ground.leads_outside(last.way):
            if last.way in self.ground.to_buffer:
                return Decision(Reason.BUFFER_STOP, f"{last.way.edge} ends at a buffer stop before that")
            way = self._way_after(last.way, prefer)
            course.append(Stretch(way, last.end, last.end + self.ground.edges[way.edge].length))

        unit.swept = []
        if len(course) == 1:
            self._advance(unit, front)
            return self._done(events.Moved(train, front))
        for stretch in course[1:]:
            left = unit.track[-1].way
            unit.track.append(stretch)
            self._advance(unit, front if stretch is course[-1] else stretch.end)
            self._done(events.Crossed(train, left, stretch.way, unit.front))
        return ACCEPTED

    def _way_after(self, way: Way, prefer: Collection[Way]) -> Way:
        links = self.ground.links[way]
        machine = self.machines.get(links[0].junction) if links[0].junction is not None else None
        if machine and not machine.moving:
            for link in links:
                if link.setting is machine.lie:
                    return link.way
        return next((link.way for link in links if link.way in prefer), links[0].way)

    def _advance(self, unit: Train, front: Exact) -> None:
        unit.swept += self._spans(unit.track, unit.front, front)
        unit.front, rear = front, front - unit.length
        while len(unit.track) > 1 and unit.track[0].end <= rear:
            del unit.track[0]
        unit.body = self._spans(unit.track, rear, front)

    def _spans(self, track: list[Stretch], rear: Exact, front: Exact) -> list[Span]:
        return [
            self.ground.span(part.way, max(rear, part.begin) - part.begin, min(front, part.end) - part.begin)
            for part in track
            if rear < part.end and part.begin < front
        ]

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
        self.detected[junction] = None
        return self._done(events.DetectionLost(junction))

    def regain_detection(self, junction: str) -> Decision:
        if not (machine := self.machines.get(junction)):
            return _no_machine(junction)
        if machine.moving:
            return Decision(Reason.MOVING, f"{junction} is moving")
        self.detected[junction] = machine.lie
        return self._done(events.DetectionRegained(junction))

    def _done(self, event: events.Event) -> Decision:
        if self.log:
            self.log(event)
        return ACCEPTED


def _no_machine(junction: str) -> Decision:
    return Decision(Reason.NO_MACHINE, f"{junction} is not a switch or a slip")
