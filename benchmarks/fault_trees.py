"""Sets `fault-tree` beside SCRAM on the Aralia trees: doing the same work, and with SCRAM spared the cut sets."""

from __future__ import annotations

import json
import math
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from benchmarks.comparison import Answer, Comparison
from benchmarks.measuring import Command, Measure, measure, product
from benchmarks.section import Entry, Options, Table, Target, Wrong, figure

TIMEOUT = 10  # seconds, for both sides
MOST_RUNS = 3  # there are three commands for each of 33 trees
QUICK_TREES = 3
WITHIN = 2

_SCRAM = ("scram", "--bdd", "--probability", "true")
# Unasked, it stops at cut sets of 20 events. Its log has their number.
_ALL_CUT_SETS = ("--importance", "true", "--limit-order", "1000000", "--verbosity", "4")
_NO_REPORT = "Cannot open the output file for report"
_MOST_BYTES = 8 * 2**30
_DIGITS = 1e-5  # SCRAM prints six.


@dataclass(frozen=True)
class Row:
    """Our one run, beside each of SCRAM's two. A verdict is the number of cut sets, or the probability."""

    same_work: Comparison
    probability_only: Comparison


def section(options: Options) -> Iterator[Entry]:
    paths = _trees(options)
    if not paths:
        yield "Skipped: no trees. Give --trees FOLDER, or set INTERLOCK_FV_CORPUS to a folder with openpsa/Aralia."
        return
    if not shutil.which("scram"):
        yield "Skipped: there is no `scram` on the path (Debian's package `scram`)."
        return
    timeout = options.peer_timeout or TIMEOUT
    version = subprocess.run(["scram", "--version"], capture_output=True, text=True, check=True).stdout.split()[1]
    yield (
        f"SCRAM {version}, `{' '.join(_SCRAM)}`. Each side has {timeout:g} s, and a time is the median of at most "
        f"{MOST_RUNS} runs. We always work out the probability, every minimal cut set and the importance. "
        f"For the *same work* SCRAM gets `{' '.join(_ALL_CUT_SETS)}`, and is spared writing its report. "
        "For the *probability only* it gets `--limit-order 1`. Ratios are SCRAM's time over ours."
    )
    rows = []
    for path in paths:
        rows.append(_row(path, options, timeout))
        yield from faults(rows[-1])
    yield _table(rows)
    same_work, probability_only = [row.same_work for row in rows], [row.probability_only for row in rows]
    for what, comparisons in ("number of cut sets", same_work), ("probability", probability_only):
        both = [one for one in comparisons if one.ours.verdict and one.peer.verdict]
        yield f"Both gave the {what} of {len(both)} of {len(rows)} trees, and agree on {sum(map(_agrees, both))}."
    yield target("for the same work", same_work)
    yield target("when it gives the probability only", probability_only)


def _trees(options: Options) -> list[Path]:
    corpus = os.environ.get("INTERLOCK_FV_CORPUS")
    folder = options.trees or (Path(corpus, "openpsa", "Aralia") if corpus else None)
    paths = list(folder.glob("*.xml")) if folder else []
    return sorted(sorted(paths, key=lambda path: path.stat().st_size)[:QUICK_TREES] if options.quick else paths)


def _row(path: Path, options: Options, timeout: float) -> Row:
    def run(command: Command) -> Measure:
        return measure(command, timeout, min(options.runs, MOST_RUNS))

    ours = run(product("fault-tree", path, "--json", "-", "--timeout", str(2 * timeout)))
    result = json.loads(ours.output) if ours.code == 0 else None
    count, probability = (str(result["cut_set_count"]), f"{result['probability']:.6g}") if result else (None, None)

    scram: Command = ["prlimit", f"--as={_MOST_BYTES}", *_SCRAM, path]
    short = run([*scram, "--limit-order", "1"])
    # No flag stops the report, which lists every cut set. But it is opened last, so a missing folder does.
    whole = short if short.timed_out else run([*scram, *_ALL_CUT_SETS, "-o", options.folder / "none" / "report.xml"])
    counted = re.search(r"# of products: (\d+)", whole.errors) if _NO_REPORT in whole.errors else None
    rated = re.search(r'<sum-of-products [^>]*probability="([^"]+)"', short.output) if short.code == 0 else None
    return Row(
        Comparison(path.stem, Answer(ours, count), Answer(whole, counted[1] if counted else None)),
        Comparison(path.stem, Answer(ours, probability), Answer(short, rated[1] if rated else None)),
    )


def _agrees(one: Comparison) -> bool:
    ours, theirs = str(one.ours.verdict), str(one.peer.verdict)
    if ours.isdecimal() and theirs.isdecimal():
        return ours == theirs
    return math.isclose(float(ours), float(theirs), rel_tol=_DIGITS)


def faults(row: Row) -> Iterator[Wrong]:
    ours = row.same_work.ours
    if not ours.verdict and not ours.measure.timed_out:
        yield Wrong(f"{row.same_work.case}: we exit with {ours.measure.code}. {ours.measure.errors[-300:]}".strip())
    for one in row.same_work, row.probability_only:
        if one.ours.verdict and one.peer.verdict and not _agrees(one):
            yield Wrong(f"{one.case}: we say {one.ours.verdict}, and SCRAM says {one.peer.verdict}")


def _table(rows: Sequence[Row]) -> Table:
    def beside(one: Comparison) -> list[str]:
        failed = not one.peer.verdict and not one.peer.measure.timed_out
        return ["failed", "-", "-"] if failed else [*one.peer.cells[1:], one.shown_ratio]

    ours = ["Tree", "Probability", "Cut sets", "Time", "Memory"]
    return Table(
        [*ours, "SCRAM, same work", "Memory", "Ratio", "SCRAM, probability only", "Memory", "Ratio"],
        [
            [
                row.same_work.case,
                row.probability_only.ours.verdict or "no answer",
                *row.same_work.ours.cells,
                *beside(row.same_work),
                *beside(row.probability_only),
            ]
            for row in rows
        ],
    )


def target(work: str, comparisons: Sequence[Comparison]) -> Target:
    """SCRAM's timeout counts as its time, which bounds the mean. A tree that only SCRAM solves is a miss."""
    wanted = f"Within {WITHIN} times SCRAM in geometric mean, {work}"
    if lost := [one.case for one in comparisons if one.peer.verdict and not one.ours.verdict]:
        return Target(wanted, f"only SCRAM solves {', '.join(lost)}", False)
    timed = [one for one in comparisons if one.ours.verdict and (one.peer.verdict or one.peer.measure.timed_out)]
    if not timed:
        return Target(wanted, "no tree to compare", False)
    mean = 1 / geometric_mean(one.ratio for one in timed)
    bound = "under " * any(one.peer.measure.timed_out for one in timed)
    return Target(wanted, f"{bound}{figure(mean)} times its time, on {len(timed)} trees", mean <= WITHIN)
