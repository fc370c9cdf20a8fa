"""Routes from SWTbahn, railML 3 and RailJSON."""

from dataclasses import replace

import pytest

from interlock_fv.formats import load_station, station_to_yaml
from interlock_fv.source.errors import InputError

BAHN = "swtbahn/config.bahn"
MISSING = {"160": "2 14 21 71 78 100 121 127 156", "161": "24 53 73 88 99"}


@pytest.mark.parametrize("name", [BAHN, "fork.railml", "fork.json"])
def test_a_sample_is_proved_and_says_what_its_format_lacks(verifier, edited, write, name):
    station = load_station(edited(name))
    for each in (station, load_station(write("again.yaml", station_to_yaml(station)))):
        result = verifier.verify(each)
        assert (result.verdict, result.scope.spec) == ("proved", "route")
        assert any("control table" in remark.message and "approach" in remark.message for remark in result.assumed)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        (
            BAHN,
            [("[{id: 1}, {id: 2}]", "[{id: 2}]"), ("[{id: 0}, {id: 2}]", "[{id: 2}]")],
            "route 1, conflicts: route 0",
        ),
        (BAHN, [("{id: seg4}, ", "")], "route 0, sections: seg4 is missing"),
        (BAHN, [("position: normal", "position: reverse")], "route 2, points: point1 is set curved"),
        ("fork.railml", [('inPosition="left"', 'inPosition="right"')], "route in_l, points: s is set normal"),
        ("fork.railml", [('<hasTvdSection ref="bay_l"/>', "")], "route in_l, sections: bay_l is missing"),
        ("fork.railml", [('<refersToSwitch ref="il_s"/>', "")], "route in_l, points: s is missing"),
        ("fork.json", [('"s": "A_B2"', '"s": "A_B1"')], "route in_l, points: s is set normal"),
        ("fork.json", [('{"s": "A_B1"}', "{}")], "route out_r, points: s is missing"),
    ],
)
def test_a_fault_in_a_column_that_the_format_has_is_not_repaired(verifier, edited, findings, name, changes, message):
    ((_, finding),) = findings(verifier.verify(load_station(edited(name, *changes))))
    assert finding.message.startswith(message)
    assert finding.replayed_on_reference


def test_a_route_that_leads_nowhere_is_not_covered(verifier, edited):
    result = verifier.verify(load_station(edited("fork.railml", ('<refersTo ref="stop_l"/>', '<refersTo ref="x"/>'))))
    assert (result.verdict, [gap.objects for gap in result.scope.not_covered]) == ("unknown", [("route in_l",)])


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("length 15cm", "length 15", "not a length"),
        ("main seg5", "main seg7", "there is no segment 'seg7'"),
        ("main seg6", "main seg5", "used twice"),
        ("-- platform2.down", "-- platform3.down", "there is no port 'platform3.down'"),
        ("block2.up -- point1.down2", "block2.up -- point1.down1", "connected twice"),
        ("{id: seg4}", "{id: seg9}", "no such section"),
        ("  - id: 1", "  - id: 0", "two routes with the id 0"),
    ],
)
def test_a_bad_configuration_is_refused(edited, old, new, said):
    with pytest.raises(InputError, match=said):
        load_station(edited(BAHN, (old, new)))


def test_a_configuration_needs_its_table(edited):
    path = edited(BAHN)
    path.with_name("interlocking_table.yml").unlink()
    with pytest.raises(InputError, match=r"no interlocking_table\.yml beside"):
        load_station(path)


def with_conflicts_added(station, but=()):
    routes = dict(station.signalling.routes)
    for name, others in MISSING.items():
        added = [other for other in others.split() if other not in but]
        routes[name] = replace(routes[name], conflicts=(*routes[name].conflicts, *added))
    return replace(station, signalling=replace(station.signalling, routes=routes))


def test_swtbahn_full_is_safe_only_with_its_missing_conflicts(verifier, corpus, findings):
    station = load_station(corpus / "swtbahn" / "full" / "config.bahn")
    assert len(station.signalling.routes) == 162
    assert verifier.verify(with_conflicts_added(station)).verdict == "proved"
    found = findings(verifier.verify(with_conflicts_added(station, but=("21", "53"))))
    assert [(hazard, f.objects, f.replayed_on_reference) for hazard, f in found] == [
        ("H1", ("160", "21"), True),
        ("H1", ("161", "53"), True),
    ]


@pytest.mark.exhaustive
def test_swtbahn_full_as_it_is(verifier, corpus, findings):
    found = findings(verifier.verify(load_station(corpus / "swtbahn" / "full" / "config.bahn")))
    kept_apart_by_points = {("160", "71"), ("161", "88")}
    pairs = {(name, other) for name, others in MISSING.items() for other in others.split()}
    assert {finding.objects for _, finding in found} == pairs - kept_apart_by_points
    assert sum(finding.replayed_on_reference for _, finding in found) == 10


@pytest.mark.parametrize("file", ["swtbahn/lite/config.bahn", "railjson/small_infra.json"])
def test_real_tables_that_are_safe(verifier, corpus, file):
    assert verifier.verify(load_station(corpus / file)).verdict == "proved"


@pytest.mark.exhaustive
def test_the_inverted_switch_in_a_real_railml_file(verifier, corpus, findings):
    found = findings(verifier.verify(load_station(corpus / "railml3" / "osrd_tiny_infra.xml")))
    assert [f.objects for _, f in found if f.accident] == [("rt.C6-buffer_stop_b", "Switch Foo")]
