"""Times `verify` and Spacer on the same lines of passing loops."""

from __future__ import annotations

import math
import os
import shutil
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from benchmarks.comparison import PROVED, VIOLATED, Answer, Comparison, compared, verified
from benchmarks.measuring import measure
from benchmarks.section import Entry, Options, Wrong
from benchmarks.spacer.horn import Horn
from benchmarks.stations import line_of_loops, plain_track
from interlock_fv.formats import load_station
from interlock_fv.verify.verifier import Verifier

SWITCHES = (2, 4, 10, 20)
TIMES = 100
# The best of those tried on the cases that Spacer can answer at all.
FLAGS = ("fp.engine=spacer", "fp.spacer.iuc.arith=0", "fp.spacer.eq_prop=false", "fp.spacer.use_inc_clause=false")


def section(options: Options) -> Iterator[Entry]:
    if not (z3 := program()):
        yield "Skipped: there is no `z3` program beside Python or on the path."
        return
    version = measure([z3, "--version"], timeout=60, runs=0).output.strip()
    yield (
        f"{version}, with `{' '.join(FLAGS)}`. Spacer gets the same rules and hazards, but none of our invariants, and "
        "only two trains with one telegram each way; our proof is for any number. Writing its clauses is not timed. "
        "The plain track is there to give it a case that it can answer, and is no part of the target."
    )
    plain = _compare(z3, "plain track, short margins", plain_track(margin=2), VIOLATED, options)
    cases = [("2 switches, one fault", line_of_loops(2, {0: "C"}), VIOLATED)]
    cases += [(f"{switches} switches", line_of_loops(switches), PROVED) for switches in SWITCHES]
    rows = [_compare(z3, *case, options) for case in cases[: 2 if options.quick else None]]
    yield from compared("Spacer", [plain, *rows])
    for row in (plain, *rows):
        if not row.peer.verdict and not (done := row.peer.measure).timed_out:
            yield Wrong(f"{row.case}: Spacer ended with no verdict: {(done.output + done.errors).strip()[:300]}")
    wanted = f"{TIMES} times faster than Spacer, in the worst case with switches"
    yield min(rows, key=lambda row: (row.faster(TIMES, wanted).met, row.ratio)).faster(TIMES, wanted)


def program() -> str | None:
    """The z3-solver package installs it beside Python."""
    return shutil.which("z3", path=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))


def solved(z3: str, clauses: Path, timeout: float, runs: int = 0) -> Answer:
    """z3 reads on after an error and answers for what is left, so only a bare answer counts."""
    done = measure([z3, *FLAGS, clauses], timeout, runs)
    return Answer(done, {"sat": PROVED, "unsat": VIOLATED}.get(done.output.strip()) if done.code == 0 else None)


def _compare(z3: str, case: str, text: str, expected: str, options: Options) -> Comparison:
    station = options.write("station.yaml", text)
    ours = verified(station, options.runs)
    clauses = options.write("clauses.smt2", Horn(*Verifier().model(load_station(station))).script())
    timeout = options.peer_timeout or math.ceil(TIMES * ours.measure.seconds) + 1
    return Comparison(case, ours, solved(z3, clauses, timeout, options.runs), expected)
