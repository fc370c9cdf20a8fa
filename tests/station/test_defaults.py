"""Omitted values are filled in safely, and each is counted once."""

import pytest

from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.station.defaults import assumed_values
from interlock_fv.station.model import Station


def station(arms: int, rest: str, system: str = "position_error: 5, front_margin: 5, rear_margin: 5") -> Station:
    edges = "".join(f"  e{n}: {{from: x, to: end{n}, length: 300}}\n" for n in range(1, arms + 1))
    return read_station_yaml(f"format: 1\nsystem: {{{system}}}\nedges:\n{edges}{rest}", "f")


def switch(values: str) -> Station:
    return station(3, f"switches: {{x: {{trunk: e1, normal: e2, reverse: e3, {values}}}}}")


def assumed(station: Station) -> list[tuple[str, str, int]]:
    return [(owner, distance.label, distance.metres) for owner, distance in assumed_values(station)]


def test_a_bare_switch_rests_on_six_values():
    labels = ["stock rail", "blade", "fouling point", *(f"obstruction point {letter}" for letter in "CNR")]
    assert assumed(switch("")) == [("x", *value) for value in zip(labels, [2, 12, 50, 2, 50, 50], strict=True)]


def test_omitted_points_cover_the_geometry_and_written_ones_are_left_short():
    found = switch("stock_rail: 3, blade: 20, fouling: {normal: 60, reverse: 15}, obstruction: {N: 1}")
    assert [arm.obstruction.metres for arm in found.junctions["x"].arms] == [3, 1, 20]
    assert assumed(found) == [("x", "obstruction point C", 3), ("x", "obstruction point R", 20)]


def test_margins_follow_the_position_error_and_are_assumed():
    found = station(1, "", system="position_error: 9, rear_margin: 0")
    assert assumed(found) == [("system", "front margin", 9)]
    assert found.system.rear_margin.metres == 0


def test_a_marked_value_is_assumed_and_counted_once_for_both_legs():
    found = switch("stock_rail: 0, blade: 12, fouling: assumed 48, obstruction: {C: 0, N: 50, R: 50}")
    assert assumed(found) == [("x", "fouling point", 48)]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("", [("fouling point", 36), ("obstruction point", 36)]),
        ("fouling: {a: 30}, obstruction: 40", [("fouling point on line b", 36)]),
        (
            "fouling: {a: 30, b: [20, 25]}",
            [
                ("obstruction point on line a", 30),
                ("obstruction point on arm b1", 20),
                ("obstruction point on arm b2", 25),
            ],
        ),
    ],
)
def test_a_diamond_has_as_few_assumed_values_as_its_geometry_allows(values: str, expected: list):
    found = station(4, f"diamonds: {{x: {{a: [e1, e2], b: [e3, e4], {values}}}}}")
    assert assumed(found) == [("x", *value) for value in expected]


def test_a_slips_points_cover_its_blades():
    found = station(4, "slips: {x: {a: [e1, e2], b: [e3, e4], curves: [[e1, e4]], blade: 40, fouling: 30}}")
    assert assumed(found) == [("x", "obstruction point", 40)]
