"""RailJSON: ports join track ends as each switch type says."""

import json

import pytest

from interlock_fv.formats.railjson.reader import read_railjson
from interlock_fv.source.errors import InputError
from interlock_fv.source.jsontree import JsonDocument
from interlock_fv.station.counts import source_counts
from interlock_fv.station.model import Station
from tests.formats.support import SAMPLES, arms, assumptions, edited, gaps, moves, pairs

HALT = (SAMPLES / "halt.json").read_text(encoding="utf-8")
LINES = pairs("yard dock", "link east")


def halt(changes: dict[str, str]) -> Station:
    return read_railjson(JsonDocument(edited(HALT, changes), "f")).station


def adding(key: str, *items: dict) -> dict[str, str]:
    return {'"extended_switch_types": []': f'"{key}": {json.dumps(items)}'}


def test_port_a_is_the_trunk_and_speeds_are_in_kilometres_an_hour():
    station = halt({})
    assert (arms(station, "W1"), arms(station, "W2")) == (["west", "main", "loop"], ["link", "main", "loop"])
    assert (station.buffer_stops, station.gaps) == ({"stop"}, ())
    assert {name: edge.speed for name, edge in station.edges.items() if edge.speed} == {"main": 80}
    assert '"id": "W2"' in HALT.split("\n")[station.junctions["W2"].location.line - 1]
    assert set(assumptions(station)) == {"W1", "W2", "west begin", "east end", "yard begin"}


@pytest.mark.parametrize(
    ("kind", "curves"),
    [("crossing", []), ("single_slip_switch", ["yard east"]), ("double_slip_switch", ["yard east", "link dock"])],
)
def test_the_built_in_types_with_four_ports(kind: str, curves: list[str]):
    station = halt({"single_slip_switch": kind})
    assert (arms(station, "X"), moves(station, "X")) == (["yard", "dock", "link", "east"], LINES | pairs(*curves))


def test_a_declared_type_is_read_from_its_groups():
    groups = {"x": [{"src": "A1", "dst": "B1"}, {"src": "A2", "dst": "B2"}], "y": [{"src": "B1", "dst": "A2"}]}
    own = {"id": "own", "ports": ["A1", "A2", "B1", "B2"], "groups": groups}
    station = halt({"single_slip_switch": "own", **adding("extended_switch_types", own)})
    assert (moves(station, "X"), source_counts(station)["slips"]) == (LINES | pairs("link dock"), 1)


def test_the_links_of_older_versions_are_joints():
    link = {
        "id": "j",
        "src": {"track": "east", "endpoint": "END"},
        "dst": {"track": {"id": "west"}, "endpoint": "BEGIN"},
    }
    assert moves(halt(adding("track_section_links", link)), "j") == pairs("east west")


def test_a_level_crossing_is_a_gap_with_its_places():
    parts = [{"track": "main", "position": 40.5}, {"track": "loop", "position": 41}]
    cause = gaps(halt(adding("level_crossings", {"id": "road", "parts": parts})))["road"]
    assert cause.endswith("on edge 'main' at 40.5 m and on edge 'loop' at 41 m")


@pytest.mark.parametrize("changes", [{"point_switch": "turntable"}, {'"B2"': '"B3"'}, {"point_switch": "link"}])
def test_a_switch_that_fits_no_type_is_a_gap(changes: dict):
    station = halt(changes)
    assert (list(gaps(station)), moves(station, "W1"), len(station.edges)) == (["W1"], set(), 7)


def test_a_buffer_stop_never_closes_a_switch():
    station = halt({'"position": 150.0': '"position": 0.0'})
    assert (station.buffer_stops, "stop" in assumptions(station), len(moves(station, "X"))) == (frozenset(), True, 3)


@pytest.mark.parametrize(
    ("changes", "line", "message"),
    [
        ({'"track": "loop"': '"track": "lop"'}, 17, "did you mean 'loop'"),
        ({'"track": "loop"': '"track": "main"'}, 17, "already at switch 'W1'"),
        ({'"END"': '"end"'}, 15, '"BEGIN" or "END"'),
        ({"510.0": "0"}, 6, "above 0"),
        ({"510.0": "NaN"}, 6, "give a number"),
        ({'"id": "loop"': '"id": "main"'}, 6, "repeated track section id"),
        ({'"B2"': '"B1"'}, 17, "repeated key 'B1'"),
        ({'"position": 150.0': '"position": 151'}, 31, "outside track section"),
        ({"3.4.12": "4.0"}, 2, "not supported"),
        ({'"switches"': '"nodes"'}, 1, "switches is missing"),
        ({"510.0}": "510.0"}, 7, "not valid JSON"),
    ],
)
def test_real_defects_are_refused_with_their_line(changes: dict, line: int, message: str):
    with pytest.raises(InputError, match=message) as raised:
        halt(changes)
    assert [fault.location.line for fault in raised.value.faults] == [line]
