"""Puts a railway's circuit to ABC's `pdr`, and reads its verdict and its counterexample."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.comparison import PROVED, VIOLATED, Answer
from benchmarks.measuring import measure
from benchmarks.route_peer.circuit import Bit, Circuit, Event

PROGRAM = "berkeley-abc"
MISSING = f"{PROGRAM} is not on the path; on Debian, install the package of that name"
# The quickest on 8 and 24 routes, of each of pdr's switches and of scorr, dc2, &syn2 and orpos before it.
SCRIPT = "scleanup; pdr -p"


class Outcome(NamedTuple):
    answer: Answer
    events: Sequence[Event] = ()  # of the counterexample


def is_installed() -> bool:
    return shutil.which(PROGRAM) is not None


def version() -> str:
    return measure([PROGRAM, "-q", "version"], timeout=60, runs=0).output.strip()


def check(circuit: Circuit, goals: Sequence[Bit], folder: Path, timeout: float, runs: int = 0) -> Outcome:
    """VIOLATED if any of the goals can be reached. Only ABC's own process is timed, and not the writing of its file."""
    problem, trace = folder / "circuit.aig", folder / "circuit.cex"
    problem.write_bytes(circuit.aiger(list(dict.fromkeys(goals))))
    trace.unlink(missing_ok=True)
    done = measure([PROGRAM, "-s", "-q", f'read "{problem}"; {SCRIPT}; write_cex -a "{trace}"'], timeout, runs)
    if done.timed_out:
        return Outcome(Answer(done, None))
    if done.code == 0 and "Property proved" in done.output:
        return Outcome(Answer(done, PROVED))
    if done.code == 0 and "was asserted in frame" in done.output:
        # The first line is the latches, and the last clock is the one on which the goal is seen.
        inputs = trace.read_text().splitlines()[1:-1]
        return Outcome(Answer(done, VIOLATED), _shortened(circuit, circuit.chosen(inputs), goals))
    raise RuntimeError(f"{PROGRAM} gave no verdict (exit code {done.code}): {(done.output + done.errors)[-300:]}")


def _shortened(circuit: Circuit, events: Sequence[Event], goals: Sequence[Bit]) -> list[Event]:
    """The counterexample, run on the circuit as it was written, without the events that it does not need."""
    events, state = circuit.follow(events)
    goal = next((goal for goal in goals if circuit.value(goal, state)), None)
    if goal is None:
        raise RuntimeError(f"{PROGRAM}'s counterexample reaches no goal")
    for position in reversed(range(len(events))):
        fewer, state = circuit.follow([*events[:position], *events[position + 1 :]])
        if circuit.value(goal, state):
            events = fewer
    return events
