import json
from pathlib import Path

import pytest

LOOP = "stations/passing-loop.yaml"
TIMETABLE = """\
format: 1
stock: {unit: {length: 100, speed: 72, acceleration: 1, braking: 1}}
trains:
  "T\\e[2J":
    stock: unit
    enter: A
    at: 06:00
    stops: [{edge: e3, position: 200, arrive: "06:00:30", dwell: 20}]
    leave: B
    repeat: {every: 120, times: 2}
"""


@pytest.fixture
def timetable(tmp_path):
    def write(extra=""):
        (tmp_path / "timetable.yaml").write_text(TIMETABLE + extra)
        return tmp_path / "timetable.yaml"

    return write


def test_a_timetable_reports_arrivals_delays_and_headways(cli, timetable, tmp_path):
    code, out, _ = cli("simulate", LOOP, "--scenario", timetable(), "--json", tmp_path / "run.json")
    run = json.loads((tmp_path / "run.json").read_text())
    first, second = run["calls"]
    assert code == 0 and "2 of 2 calls late" in out and "not a proof" in out and "\x1b" not in out
    assert first["delay"] == first["arrived"] - (6 * 3600 + 30) > 0
    assert first["departed"] == first["arrived"] + 20
    assert run["headways"][0]["seconds"] == second["arrived"] - first["departed"]


def test_an_unfinished_timetable_says_what_each_train_waits_for_and_exits_3(cli, timetable):
    blocked = timetable("end: 06:05\nincidents: [{at: 06:00, red_signal: e1, position: 300}]")
    code, out, _ = cli("simulate", LOOP, "--scenario", blocked)
    assert code == 3 and "the red signal on e1" in out


def test_a_hazard_exits_1(cli):
    code, out, _ = cli("simulate", "stations/faulty/short-margins.yaml", "--json", "-", "--no-deadlock-check")
    assert (code, json.loads(out)["hazard"]["id"]) == (1, "H1")


def test_random_traffic_is_repeatable(cli):
    first, again, other = (cli("simulate", LOOP, "--cycles", 300, "--seed", seed, "--json", "-") for seed in (1, 1, 2))
    assert first == again and first.code == 0
    assert json.loads(first.out)["counts"] != json.loads(other.out)["counts"]


def test_html_is_written_and_changes_nothing_about_the_run(cli, timetable, tmp_path):
    plain = cli("simulate", LOOP, "--scenario", timetable())
    assert cli("simulate", LOOP, "--scenario", timetable(), "--html", tmp_path / "run.html") == plain
    assert "Passing loop: simulation" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_equipment_that_is_not_modelled_is_named(cli, write):
    assert cli("simulate", LOOP, "--cycles", 1).err == ""
    assert cli("simulate", "stations/crossing-single-track.yaml", "--cycles", 1).err == ""
    write("own.yaml", "format: 1\nextends: single-track\n")
    text = Path("stations/crossing-single-track.yaml").read_text().replace("logic: single-track", "logic: own.yaml")
    assert "mill_lane has no reference controller" in cli("simulate", write("station.yaml", text), "--cycles", 1).err


def test_bad_usage_exits_2_and_no_input_is_overwritten(cli, timetable):
    path = timetable()
    assert cli("simulate", LOOP, "--scenario", path, "--cycles", 5).code == 2
    assert cli("simulate", LOOP, "--scenario", path, "--json", path).code == 2
    assert cli("simulate", LOOP, "--scenario", path, "--html", path).code == 2
    assert cli("simulate", LOOP, "--json", path.with_name("out"), "--html", path.with_name("out")).code == 2
    assert Path(path).read_text() == TIMETABLE
    code, _, err = cli("simulate", "stations/platform.yaml", "--scenario", path)
    assert code == 2 and "timetable.yaml:8:20" in err
