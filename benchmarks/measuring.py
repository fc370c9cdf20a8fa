"""Measures a command as a whole: its time, and the peak memory of all of its processes. Linux only."""

from __future__ import annotations

import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

Command = Sequence[str | Path]

LONG = 10  # seconds; a command that takes longer is run only once


@dataclass(frozen=True)
class Measure:
    seconds: float
    cpu_seconds: float
    megabytes: float
    code: int | None  # None if time ran out, and then the other figures are lower bounds
    output: str = ""
    errors: str = ""

    @property
    def timed_out(self) -> bool:
        return self.code is None


def product(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "interlock_fv", *arguments]


def measure(command: Command, timeout: float, runs: int = 1) -> Measure:
    """Memory is sampled in a first run, and the times are the medians of `runs` more, which nothing disturbs.

    A long first run is the only one: by then samples are too rare to matter. With `runs` 0 a short one is too.
    A median must hide no failure: a run that times out is the result, and a changed exit code is an error.
    """
    first = _run(command, timeout, watched=True)
    if first.timed_out or first.seconds > LONG or not runs:
        return first
    timed = []
    for _ in range(runs):
        timed.append(_run(command, timeout, watched=False))
        if timed[-1].timed_out:
            return replace(timed[-1], megabytes=first.megabytes)
        if timed[-1].code != first.code:
            raise RuntimeError(f"{' '.join(map(str, command))}: exit code {first.code}, and then {timed[-1].code}")
    return replace(
        first,
        seconds=statistics.median(run.seconds for run in timed),
        cpu_seconds=statistics.median(run.cpu_seconds for run in timed),
    )


def _run(command: Command, timeout: float, watched: bool) -> Measure:
    ended, expired, samples = threading.Event(), threading.Event(), [0.0]

    def watch() -> None:
        while (elapsed := time.perf_counter() - start) < timeout:
            if watched:
                samples.append(_megabytes(process.pid))
            if ended.wait(min(max(0.002, elapsed / 100) if watched else timeout, timeout - elapsed)):
                return
        expired.set()
        os.killpg(process.pid, signal.SIGKILL)

    # Files, because a pipe would need a reader that competes with the command.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, process_group=0)
        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)  # Until it is reaped, its group's id is ours.
            seconds = time.perf_counter() - start
        finally:
            ended.set()
            watcher.join()
            os.killpg(process.pid, signal.SIGKILL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        # The kernel's own peak misses no moment, but it starts from that of this process.
        if usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
            samples.append(usage.ru_maxrss / 1024)
        output.seek(0)
        errors.seek(0)
        return Measure(
            timeout if expired.is_set() else seconds,
            usage.ru_utime + usage.ru_stime,
            max(samples),
            None if expired.is_set() else process.returncode,
            output.read().decode(errors="replace"),
            errors.read().decode(errors="replace"),
        )


def _megabytes(pid: int) -> float:
    """Of a process and its descendants, with shared pages counted once; and no less than any one has had."""
    tree = _tree(pid)
    together = sum(_kilobytes(member, "smaps_rollup", "Pss:") for member in tree)
    return max(together, *(_kilobytes(member, "status", "VmHWM:") for member in tree)) / 1024


def _tree(pid: int) -> list[int]:
    children: list[str] = []
    with suppress(OSError):
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            children += listing.read_text().split()
    return [pid, *(member for child in children for member in _tree(int(child)))]


def _kilobytes(pid: int, file: str, field: str) -> int:
    try:
        lines = Path(f"/proc/{pid}/{file}").read_text().splitlines()
    except OSError:  # It has just ended.
        return 0
    return sum(int(line.split()[1]) for line in lines if line.startswith(field))
