"""railML 3: the relations decide what is joined, and a declaration that disagrees with them is a gap."""

import re
from fractions import Fraction

import pytest

from interlock_fv.formats import load_station
from interlock_fv.formats.places import Imported, Port
from interlock_fv.formats.railml3.reader import read_railml3
from interlock_fv.source.errors import InputError
from interlock_fv.source.xmltree import Document
from interlock_fv.station.counts import source_counts
from interlock_fv.station.model import Kind, Station, Way
from tests.formats.support import SAMPLES, arms, assumptions, edited, gaps, moves, pairs

HALT = (SAMPLES / "halt3.railml").read_text(encoding="utf-8")


def element(tag: str, id_: str) -> str:
    return re.search(rf'<{tag} id="{id_}".*?</{tag}>', HALT, re.DOTALL)[0]


def imported(changes: dict[str, str]) -> Imported:
    return read_railml3(Document(edited(HALT, changes), "f"))


def halt(changes: dict[str, str]) -> Station:
    return imported(changes).station


def functional(elements: str) -> dict[str, str]:
    return {"<borders>": f"<more>{elements}</more><borders>"}


NO_CURVE = {element("netRelation", "xc"): ""}
SECOND_CURVE = {'navigability="None">\n          <elementA ref="link"/>': 'navigability="Both"><elementA ref="link"/>'}


def test_the_halt_is_the_one_that_railml_2_describes():
    station, older = halt({}), load_station(SAMPLES / "halt.railml")
    same = {"main/1": "west", "main/2": "main", "main/3": "link", "main/4": "east"}
    assert {same.get(n, n): e.length for n, e in older.edges.items()} == {n: e.length for n, e in station.edges.items()}
    for name in older.junctions:
        assert arms(station, name) == [same.get(edge, edge) for edge in arms(older, name)] or name == "X"
        assert moves(station, name) == {frozenset(same.get(edge, edge) for edge in move) for move in moves(older, name)}
    assert (station.buffer_stops, list(assumptions(station))) == ({"stop"}, ["W2"])
    assert gaps(station) == {"Mühlweg": "a level crossing with no control data, on edge 'west' at 120 m"}
    assert {name: edge.speed for name, edge in station.edges.items() if edge.speed} == {"main": 80}


def test_the_preferred_position_is_the_normal_leg():
    assert arms(halt({'preferredPosition="left"': 'preferredPosition="right"'}), "W1") == ["west", "loop", "main"]


def test_a_junction_with_no_switch_element_is_verified_and_not_counted():
    station = halt({element("switchIS", "sw1"): ""})
    assert moves(station, "w1n") == pairs("west main", "west loop")
    assert source_counts(station)["switches"] == 1


def test_a_double_slip_keeps_its_straight_lines_whatever_the_order_and_its_parts():
    parts = '<switchIS id="half" type="switchCrossingPart" belongsToParent="X"/></switchesIS>'
    order = {element("netRelation", "xa"): "", "</netRelations>": element("netRelation", "xa") + "</netRelations>"}
    station = halt({**SECOND_CURVE, **order, "singleSwitch": "doubleSwitch", "</switchesIS>": parts})
    assert (arms(station, "X"), len(station.junctions["X"].passages)) == (["link", "east", "yard", "dock"], 4)


def test_a_crossing_is_a_diamond_at_four_ends_or_in_the_middle_of_two_elements():
    spot = '<spotLocation netElementRef="{}" pos="{}"/>'.format
    crossings = f'<crossing id="X">{spot("link", 300)}</crossing>'
    crossings += f'<crossing id="Y">{spot("main", 200)}{spot("loop", 210)}</crossing>'
    station = halt({**NO_CURVE, element("switchIS", "X"): "", **functional(crossings)})
    assert (station.junctions["X"].kind, moves(station, "X")) == (Kind.DIAMOND, pairs("link east", "yard dock"))
    assert moves(station, "Y") == pairs("main/1 main/2", "loop/1 loop/2")


def test_a_clearance_point_is_the_fouling_point_of_the_arm_that_it_stands_near():
    point = """<trainDetectionElement type="clearancePoint">
        <spotLocation netElementRef="{}" pos="{}"/></trainDetectionElement>"""
    station = halt(functional("".join(point.format(*spot) for spot in (("loop", 61), ("main", 430), ("west", 280)))))
    found = {
        name: [arm.fouling and arm.fouling.metres for arm in station.junctions[name].arms] for name in ("W1", "W2")
    }
    assert found == {"W1": [None, 50, 61], "W2": [None, 70, 50]}
    assert [note.count("line ") for note in station.notes if "clearance points are not used" in note] == [1]


def test_a_position_is_found_on_the_edges_that_a_buffer_stop_makes():
    station, places = imported({'"dock" pos="150"': '"dock" intrinsicCoord="0.8"'})
    assert ([station.edges[f"dock/{n}"].length for n in (1, 2)], len(station.buffer_stops)) == ([120, 30], 2)
    assert [places.locate("dock", pos) for pos in (0, 125, 150, 151)] == [
        ("dock/1", 0),
        ("dock/2", 5),
        ("dock/2", 30),
        None,
    ]
    assert (places.way(Port("dock", 120, False)), places.nodes["sw1"]) == (Way("dock/1", False), "W1")


TRACK = """<track id="t"><linearLocation><associatedNetElement netElementRef="west"/></linearLocation>
    <length value="290"/></track>"""
DRAWN = {
    '<linearCoordinate positioningSystemRef="line" measure="7300"/>': '<geometricCoordinate x="1000" y="0"/>',
    '<linearCoordinate positioningSystemRef="line" measure="7000"/>': '<geometricCoordinate x="1300" y="400"/>',
}


@pytest.mark.parametrize(
    ("changes", "metres"), [({}, 300), (functional(TRACK), 290), (DRAWN, 500), ({'"m"': '"km"'}, 300_000)]
)
def test_a_length_that_is_worked_out_is_assumed(changes: dict, metres: int):
    station = halt({'"west" length="300"': '"west"', **changes})
    assert (station.edges["west"].length, "west" in assumptions(station)) == (metres, True)


GAPS = {
    "is not a navigable relation": ({'netRelationRef="w1r"': 'netRelationRef="gone"'}, "W1"),
    "are the same move": ({'netRelationRef="w1r"': 'netRelationRef="w1n"'}, "W1"),
    "3 track ends meet with 3 moves": ({'"None"': '"Both"'}, "W1"),
    "declared as a slip": ({'"ordinarySwitch"': '"doubleSwitchCrossing"'}, "W1"),
    "three-way": ({'"ordinarySwitch"': '"threeWaySwitch"'}, "W1"),
    "2 of two curves": (SECOND_CURVE, "X"),
    "two crossing lines": ({'straightBranch netRelationRef="xb"': 'turningBranch netRelationRef="xb"'}, "X"),
    "has no length": ({'length="150"': 'length="0"'}, "X"),
    "no track between them": (functional('<crossing id="c"><straightBranch netRelationRef="w1n"/></crossing>'), "W1"),
    "another does not": (
        {'<elementA ref="main"/>': '<elementA ref="west"/>', '"w1x" positionOnA="0"': '"w1x" positionOnA="1"'},
        "W1",
    ),
    "no branch or position": (functional('<crossing id="c"/>'), "c"),
}


@pytest.mark.parametrize("cause", GAPS)
def test_what_cannot_be_understood_is_a_gap(cause: str):
    changes, name = GAPS[cause]
    station = halt(changes)
    assert name in gaps(station)
    assert any(cause in text for text in gaps(station).values())
    assert not moves(station, name)
    assert station.edges["east"].length == Fraction(1601, 4)


def test_an_element_on_a_coarser_level_alone_is_left_out_and_an_unlisted_one_is_not():
    level = '<level descriptionLevel="Macro"><networkResource ref="town"/><networkResource ref="r"/></level></topology>'
    relation = '<netRelation id="r"><elementA ref="town"/><elementB ref="east"/></netRelation></netRelations>'
    more = '<netElement id="town" length="9"/><netElement id="spur" length="9"/></netElements>'
    assert set(halt({"</topology>": level, "</netElements>": more, "</netRelations>": relation}).edges) - set(
        halt({}).edges
    ) == {"spur"}


@pytest.mark.parametrize(
    ("changes", "line", "message"),
    [
        ({'<elementB ref="main"/>': '<elementB ref="mian"/>'}, 34, "did you mean 'main'"),
        ({'<elementB ref="main"/>': '<elementB ref="whole"/>'}, 33, "to an aggregate"),
        ({' positionOnA="1"': ""}, 33, "positionOnA of netRelation 'w1n' is missing"),
        ({'"Both"': '"yes"'}, 33, "navigability"),
        ({'id="w1r"': 'id="w1n"'}, 36, "repeated netRelation id"),
        ({'"510"': '"510,5"'}, 23, "not a number"),
        ({'"510"': '"-5"'}, 23, "above 0"),
    ],
)
def test_real_defects_are_refused_with_their_line(changes: dict, line: int, message: str):
    with pytest.raises(InputError, match=message) as raised:
        halt(changes)
    assert [fault.location.line for fault in raised.value.faults] == [line]


def test_a_relation_between_two_tracks_holds_whichever_level_lists_it():
    level = '<level descriptionLevel="Meso"><networkResource ref="w1r"/><networkResource ref="w1x"/></level></topology>'
    assert moves(halt({element("switchIS", "sw1"): "", "</topology>": level}), "w1n") == pairs("west main", "west loop")
