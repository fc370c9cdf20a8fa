"""The benchmark beside SCRAM: what it reads from each side, and what it makes of timeouts and disagreement."""

import shutil
from pathlib import Path

import pytest

from benchmarks.comparison import Answer, Comparison
from benchmarks.fault_trees import Row, faults, section, target
from benchmarks.measuring import Measure
from benchmarks.section import Options, Table, Wrong

EXAMPLE = Path(__file__).parents[2] / "examples/dark-signal.xml"


def case(ours, theirs, our_time=1, their_time=1):
    """A side with no verdict has run out of time."""
    sides = (ours, our_time), (theirs, their_time)
    return Comparison("tree", *(Answer(Measure(time, time, 1, said and 0), said) for said, time in sides))


@pytest.mark.skipif(not shutil.which("scram"), reason="there is no scram on PATH (Debian's `scram`)")
def test_both_figures_are_read_from_both_sides(tmp_path):
    shutil.copy(EXAMPLE, tmp_path)
    entries = list(section(Options(tmp_path, runs=0, peer_timeout=60, trees=tmp_path)))
    [table] = [entry for entry in entries if isinstance(entry, Table)]
    assert table.rows[0][:3] == ["dark-signal", "0.00334652", "6"]
    assert sum("of 1 of 1 trees, and agree on 1." in str(entry) for entry in entries) == 2
    assert not any(isinstance(entry, Wrong) for entry in entries)


def test_a_count_must_be_equal_and_a_probability_agree_in_its_digits():
    assert not list(faults(Row(case("105955422", "105955422"), case("0.29562", "0.295621"))))
    assert len(list(faults(Row(case("105955422", "105955423"), case("0.29562", "0.29563"))))) == 2


def test_a_timeout_of_scram_bounds_the_mean_and_one_of_ours_misses_the_target():
    bounded = target("", [case("1", "1", 18, 1), case("1", None, 5, 10), case(None, None)])
    assert (bounded.measured, bounded.met) == ("under 3.00 times its time, on 2 trees", False)
    assert target("", [case("1", "1", 3, 2)]).met
    assert not target("", [case("1", "1", 1, 100), case(None, "1")]).met
