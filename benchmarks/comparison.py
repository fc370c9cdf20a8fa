"""Sets our answer to a case beside a peer's: whether the verdicts agree, and the ratio of the times."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measuring import Command, Measure, measure, product
from benchmarks.section import Entry, Table, Target, Wrong, figure, megabytes, seconds

PROVED, VIOLATED = "proved", "violated"
OUR_TIMEOUT = 600


@dataclass(frozen=True)
class Answer:
    measure: Measure
    verdict: str | None  # None is no answer: time ran out, or the checker gave up

    @property
    def time(self) -> str:
        return ">" * self.measure.timed_out + seconds(self.measure.seconds)

    @property
    def cells(self) -> list[str]:
        memory = ">" * self.measure.timed_out + megabytes(self.measure.megabytes)
        return [self.verdict or "no answer", self.time, memory]


@dataclass(frozen=True)
class Comparison:
    case: str
    ours: Answer
    peer: Answer
    expected: str | None = None  # the verdict, where the case was built to have one

    @property
    def ratio(self) -> float:
        """The peer's time over ours. It is a lower bound if only the peer's time ran out."""
        return self.peer.measure.seconds / self.ours.measure.seconds

    @property
    def shown_ratio(self) -> str:
        if self.ours.verdict and self.peer.verdict:
            return f"{figure(self.ratio)}x"
        if self.ours.verdict and self.peer.measure.timed_out:
            return f">{figure(self.ratio)}x"
        if self.peer.verdict and self.ours.measure.timed_out:
            return f"<{figure(self.ratio)}x"
        return "-"

    def faster(self, times: float, wanted: str) -> Target:
        """A peer that gave up shows nothing about its speed, so that never meets a target."""
        shown = bool(self.ours.verdict and (self.peer.verdict or self.peer.measure.timed_out))
        return Target(wanted, self.shown_ratio, shown and self.ratio >= times)


def verified(station: Path, runs: int, *flags: str | Path) -> Answer:
    """What `interlock-fv verify` says of a station."""
    done = measure(product("verify", station, *flags), OUR_TIMEOUT, runs)
    crashed = "Traceback" in done.errors  # Python's exit code for that is also 1.
    return Answer(done, None if crashed or done.code is None else {0: PROVED, 1: VIOLATED}.get(done.code))


def succeeded(command: Command, runs: int) -> Measure:
    """Of a command that has no verdict to give, and must simply work."""
    if (done := measure(command, OUR_TIMEOUT, runs)).code != 0:
        raise RuntimeError(f"{' '.join(map(str, command))}: exit code {done.code}\n{done.errors}")
    return done


def unexpected(case: str, ours: Answer, expected: str) -> Iterator[Wrong]:
    if ours.verdict != expected:
        said = ours.verdict or f"nothing (exit code {ours.measure.code}) {ours.measure.errors[-300:]}".strip()
        yield Wrong(f"{case}: it should be {expected}, and we say {said}")


def compared(peer: str, comparisons: Sequence[Comparison]) -> Iterator[Entry]:
    """The table, and whatever is wrong in it. Only a case that both answered counts as agreement."""
    yield Table(
        ["Case", "Our verdict", "Time", "Memory", f"{peer}'s verdict", "Time", "Memory", f"{peer} / ours"],
        [[row.case, *row.ours.cells, *row.peer.cells, row.shown_ratio] for row in comparisons],
    )
    both = [row for row in comparisons if row.ours.verdict and row.peer.verdict]
    differing = [row for row in both if row.ours.verdict != row.peer.verdict]
    yield f"Both answered {len(both)} of {len(comparisons)} cases, and agree on {len(both) - len(differing)}."
    for row in differing:
        yield Wrong(f"{row.case}: we say {row.ours.verdict}, and {peer} says {row.peer.verdict}")
    for row in comparisons:
        if row.expected:
            yield from unexpected(row.case, row.ours, row.expected)
