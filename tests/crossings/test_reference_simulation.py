import json
from fractions import Fraction
from pathlib import Path

import pytest

from interlock_fv import load_station
from interlock_fv.reference.simulation.random_traffic import RandomTraffic
from tests.crossings.support import examine_crossing

STATIONS = Path(__file__).parent.parent.parent / "stations"
TIMETABLE = """
format: 1
stock: {railcar: {length: 60, speed: 120, acceleration: 1, braking: 1}}
trains:
"""


def station_of(write, name, *edits):
    text = (STATIONS / f"{name}.yaml").read_text()
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return write("station.yaml", text)


@pytest.mark.parametrize(("name", "proved"), [("in-station", 25), ("single-track", 30), ("closed-loop", 30)])
def test_no_warning_is_shorter_than_the_proved_one(name, proved):
    outcome = RandomTraffic(load_station(STATIONS / f"crossing-{name}.yaml"), 0).run(1500)
    (tally,) = outcome.crossings
    assert (outcome.hazard, tally.unanswered) == (None, 0)
    assert tally.passages >= 3 and tally.shortest_warning >= proved


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("name", "logic"),
    [
        ("in-station", ""),
        ("single-track", ""),
        *(("closed-loop", form) for form in ("sequential", "distributed", "batch")),
    ],
)
def test_long_traffic_comes_near_the_shortest_warning_that_verify_reports_and_never_below(write, name, logic):
    station = load_station(station_of(write, f"crossing-{name}", *[("sequential", logic)] * bool(logic)))
    proved = examine_crossing(station).report.shortest_warning
    outcomes = [RandomTraffic(station, seed).run(20_000) for seed in range(3)]
    assert not any(outcome.hazard or outcome.crossings[0].unanswered for outcome in outcomes)
    assert proved <= min(outcome.crossings[0].shortest_warning for outcome in outcomes) < proved * 1.25


@pytest.mark.parametrize(
    ("name", "seed", "hazard"),
    [
        ("late-signal", 0, "LC-H1"),
        ("mask-left-on", 0, "LC-H1"),
        ("two-trains", 0, "LC-H2"),
        ("short-warning", 0, "LC-H3"),
        ("obstacle-too-late", 0, "OD-STOP"),
    ],
)
def test_random_traffic_finds_the_accident(cli, name, seed, hazard):
    code, out, _ = cli("simulate", STATIONS / "faulty" / f"crossing-{name}.yaml", "--seed", seed)
    assert code == 1 and f"HAZARD {hazard}" in out


@pytest.fixture
def timetable(cli, write):
    def call(station, *trains):
        scenario = write("timetable.yaml", TIMETABLE + "".join(f"  {train}\n" for train in trains) + "end: 06:12\n")
        code, out, _ = cli("simulate", station, "--scenario", scenario, "--json", "-")
        return code, json.loads(out)

    return call


def test_a_train_at_line_speed_gets_the_warning_of_its_distance(timetable, write):
    station = station_of(write, "faulty/crossing-short-warning", ("at: 762", "at: 695"))
    code, result = timetable(station, "E: {stock: railcar, enter: A, at: 06:00, leave: B}")
    (tally,) = result["crossings"]
    assert (code, tally["closures"], tally["passages"]) == (0, 1, 1)
    assert 0 <= tally["shortest_warning"] - 900 * Fraction(3, 100) < 0.01


def test_a_second_train_waits_outside_where_following_is_ruled_out(timetable):
    trains = "E: {stock: railcar, enter: A, at: 06:00, leave: B, repeat: {every: 20, times: 2}}"
    code, result = timetable(STATIONS / "crossing-single-track.yaml", trains)
    assert (code, result["crossings"][0]["closures"]) == (0, 2)
    code, result = timetable(STATIONS / "faulty" / "crossing-two-trains.yaml", trains)
    assert (code, result["hazard"]["id"], result["hazard"]["place"]) == (1, "LC-H2", "mill_lane")


def test_a_train_that_turns_towards_the_road_waits_for_the_hold(timetable, write):
    stop = "stops: [{edge: line, position: 1680, dwell: 0, turn_back: true}]"
    train = f"E: {{stock: railcar, enter: A, at: 06:00, {stop}, leave: A}}"
    code, result = timetable(STATIONS / "crossing-single-track.yaml", train)
    assert (code, result["crossings"][0]["passages"]) == (0, 2)
    code, result = timetable(station_of(write, "crossing-single-track", ("turning_back: {hold: 15}", "")), train)
    assert (code, result["hazard"]["id"]) == (1, "OD-STOP")
    code, result = timetable(STATIONS / "faulty" / "crossing-two-trains.yaml", train)
    assert code == 3 and "rules out turning back" in result["unfinished"]["E"]


def test_no_train_crosses_a_one_way_road_the_wrong_way(timetable):
    trains = "E: {stock: railcar, enter: A, at: 06:00, leave: B}", "W: {stock: railcar, enter: C, at: 06:00, leave: D}"
    code, result = timetable(STATIONS / "crossing-closed-loop.yaml", *trains)
    assert (code, list(result["unfinished"]), result["crossings"][0]["passages"]) == (3, ["W"], 1)
    assert "in this direction" in result["unfinished"]["W"]


def test_a_crossing_whose_data_do_not_fit_is_refused(cli, write):
    code, _, err = cli("simulate", station_of(write, "crossing-single-track", (", speed: 120", "")))
    assert code == 2 and "has no speed" in err
