from fractions import Fraction
from itertools import pairwise

import pytest


def line(metres, closing=10, more=""):
    return f"""
    format: 1
    edges:
      line: {{from: A, to: B, length: 8000, speed: 120}}
    crossings:
      x:
        logic: single-track
        closing_time: {closing}
        roads: [{{edge: line, from: 4000, to: 4010}}]
        starts: {{west: {{edge: line, at: {4000 - metres}}}, east: {{edge: line, at: 5500}}}}
        rules_out: {{following: block, opposing: block, splitting: rule, turning_back: rule}}
        {more}
    """


def detector(reaction="reaction_time: 0, ", sight=600):
    return f"obstacle_detector: {{{reaction}confirmation_time: 6, braking_distance: 517.5, sighting_distance: {sight}}}"


SIGNAL = """
format: 1
edges:
  line: {from: A, to: B, length: 2400, speed: 120}
crossings:
  x:
    logic: in-station
    closing_time: 10
    roads: [{edge: line, from: 1195, to: 1205, only_towards: B}]
    starts: {west: {edge: line, at: 361}}
    signals: {S: {edge: line, at: 1145, WAIT}}
    turning_back: {hold: 15}
"""

TWO_PATHS = """
format: 1
edges:
  west: {from: A, to: s1, length: 500, speed: 120}
  fast: {from: s1, to: s2, length: 400, speed: 120}
  slow: {from: s1, to: s2, length: 300, speed: 40}
  east: {from: s2, to: B, length: 900, speed: 120}
switches:
  s1: {trunk: west, normal: slow, reverse: fast}
  s2: {trunk: east, normal: slow, reverse: fast}
crossings:
  x:
    logic: single-track
    closing_time: 10
    roads: [{edge: east, from: 200, to: 210, only_towards: B}]
    starts: {west: {edge: west, at: 300}}
    rules_out: {following: block, opposing: block, splitting: rule, turning_back: rule}
"""
OCCUPIED = """
format: 1
one_for_each: track
inputs: {wired: [occupied]}
states: {quiet: [], ringing: [alarm]}
transitions:
  start: {from: quiet, on: train_enters, to: ringing}
  stop: {from: ringing, on: train_leaves, to: quiet}
"""
BY_OCCUPATION = ("logic: single-track", "logic: logic.yaml"), ("rules_out: {", "rules_out: {anomalies: none, ")


@pytest.mark.parametrize(
    ("metres", "closing", "is_safe"),
    [(834, 10, True), (833, 10, False), (834, 15, False), (1000, 15, True), (1500, 9, False)],
)
def test_each_interval_of_the_warning_is_checked(examined, metres, closing, is_safe):
    found = examined(line(metres, closing))
    assert found.violated == (set() if is_safe else {"LC-H3"})
    assert found.report.shortest_warning == min(metres, 1490) * Fraction(3, 100)


@pytest.mark.parametrize(
    ("metres", "more", "says"),
    [
        (1218, detector(), ""),
        (1217, detector(), "from 1217 m to 1218 m or more from the road, or limit the speed to 119 km/h"),
        (1218, detector(reaction=""), "to 1285 m or more"),
        (1300, detector(reaction="", sight=570), "make that 585 m or more, or limit the speed to 118 km/h"),
    ],
)
def test_a_train_must_be_able_to_stop_for_an_obstacle(examined, metres, more, says):
    found = examined(line(metres, 15, more))
    assert [(says in f.message, f.verdict) for f in found.findings["OD-STOP"]] == [(True, "violated")] * bool(says)


@pytest.mark.parametrize(
    ("wait", "shortest"),
    [("", "1.5"), ("delay: 23", "24.5"), ("delay: 23.5", "25"), ("hold: 13", "24.5"), ("hold: 14", "25")],
)
def test_a_signal_inside_the_section_needs_a_hold_or_a_delay(examined, wait, shortest):
    found = examined(SIGNAL, ("WAIT", wait))
    assert found.report.shortest_warning == Fraction(shortest)
    assert found.violated == (set() if shortest == "25" else {"LC-H3"})
    for finding in found.findings["LC-H3"]:
        assert "give signal S a `hold` of 14 s or a `delay` of 24 s" in finding.message
        began = next(step.crossing.time for step in finding.trace if step.crossing.alarm)
        assert finding.trace[-1].crossing.time - began == Fraction(shortest)


def test_a_train_that_turns_back_near_the_road_must_wait(examined):
    found = examined("crossing-single-track", ("turning_back: {hold: 15}", "turning_back: {delay: 29}"))
    (finding,) = found.findings["LC-H3"]
    assert "turn_back" in [step.rule for step in finding.trace]
    assert found.report.shortest_warning == 29


def test_a_closed_loop_that_answers_at_once_gives_too_short_a_lead(examined):
    found = examined("crossing-closed-loop", ("hold: 15", "hold: 14"), ("- {edge: up", "#"), ("up_start", "#"))
    assert found.violated == {"LC-H3"}


def test_the_quickest_path_counts_and_not_the_shortest(examined):
    found = examined(TWO_PATHS, *BY_OCCUPATION, logic=OCCUPIED)
    (finding,) = found.findings["LC-H3"]
    assert found.report.shortest_warning == 24
    assert finding.trace[-1].switches == {"s1": "reverse", "s2": "reverse"}
    for before, after in pairwise(finding.trace):
        assert before.crossing.time <= after.crossing.time
        assert sum(abs(span.end - span.start) for span in after.trains["T1"]) == 100


def test_a_side_track_with_no_start_point_is_found(examined):
    edits = (
        ("fast: {from: s1", "fast: {from: C"),
        ("s1: {trunk: west, normal: slow, reverse: fast}", ""),
        ("at: 300", "at: 0"),
    )
    found = examined(TWO_PATHS, *edits, *BY_OCCUPATION, logic=OCCUPIED)
    assert found.violated == {"LC-H3"}
    assert found.report.shortest_warning == 6
    assert "fast" in [span.edge for step in found.findings["LC-H3"][0].trace for span in step.trains["T1"]]


def test_a_direction_with_no_start_point_meets_an_open_road(examined):
    found = examined(line(900), (", east: {edge: line, at: 5500}", ""))
    assert "past no start point" in found.findings["LC-H1"][0].message


def test_too_long_a_warning_is_a_warning(examined):
    assert [w.message[:8] for w in examined(line(2001)).warnings] == ["x: LC-H4"]
    assert not examined(line(2000)).warnings


RESTARTING = """
format: 1
one_for_each: track
inputs: {wired: [occupied, road, down]}
states: {quiet: [], ringing: [alarm], rising: []}
transitions:
  start: {from: quiet, on: train_enters, to: ringing}
  stop: {from: [ringing, rising], on: train_leaves, to: quiet}
  passed: {from: ringing, on: road_off, when: down, to: rising}
  again: {from: rising, on: barriers_rise, when: occupied, to: ringing}
"""


def test_an_alarm_that_ends_and_at_once_starts_again_is_timed_afresh(examined):
    found = examined(line(900), *BY_OCCUPATION, ("following: block, ", ""), logic=RESTARTING)
    assert found.report.shortest_warning == 0
    assert "LC-H3" in found.violated


def test_a_detector_that_hears_nothing_of_the_barriers_is_not_taken_to_watch(examined):
    logic = "format: 1\none_for_each: detector\ninputs: {}\nstates: {resting: []}\ntransitions: {}\n"
    found = examined(line(1300, 15, detector("logic: logic.yaml, ")), logic=logic)
    assert "the detector is in state resting" in found.findings["OD-STOP"][0].message


def two_speeds(west, more=""):
    slow = "line: {from: j, to: B, length: 4300, speed: 40}\n      fast: {from: A, to: j, length: 3000, speed: 120}"
    edits = ("line: {from: A, to: B, length: 8000, speed: 120}", slow), ("4000, to: 4010", "200, to: 210")
    return line(900, 10, more), *edits, ("line, at: 3100", west), ("at: 5500", "at: 610")


def test_a_slow_approach_needs_less_room_to_stop_than_a_fast_one(examined):
    assert not examined(*two_speeds("fast, at: 2000", detector())).violated


def test_a_start_point_is_moved_far_enough_for_the_faster_track_beyond(examined):
    (finding,) = examined(*two_speeds("line, at: 0")).findings["LC-H3"]
    assert "from 200 m to 434 m" in finding.message
    assert not examined(*two_speeds("fast, at: 2766")).violated


def test_no_train_comes_out_of_a_buffer_stop(examined):
    terminus = (
        ("length: 8000, speed: 120}", "length: 4300, speed: 120}\n    buffer_stops: [B]"),
        ("at: 5500", "at: 4300"),
    )
    turning = (", turning_back: rule}", "}\n        turning_back: {hold: 15}")
    assert not examined(line(900), *terminus, turning).violated


def test_a_signal_needs_no_wait_if_no_route_is_set_with_the_train_inside(examined):
    edits = ("WAIT", ""), ("turning_back: {hold: 15}", "rules_out: {late_route: x, turning_back: x, splitting: x}")
    assert not examined(SIGNAL, *edits).violated
