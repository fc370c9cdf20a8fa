"""Which way follows which, and how far a zone reaches."""

from fractions import Fraction

from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.station.model import Setting, Way
from interlock_fv.station.track import Span, Track

#   A --west-- s1 --short-- j --back-- s2 --stub--] Z
#                \                       \
#                 `--far-- B              `--exit-- C
LADDER = """
format: 1
edges:
  west: {from: A, to: s1, length: 100}
  far: {from: s1, to: B, length: 300}
  short: {from: s1, to: j, length: 10}
  back: {from: s2, to: j, length: 20}
  stub: {from: s2, to: Z, length: 5}
  exit: {from: s2, to: C, length: 15}
switches:
  s1: {trunk: west, normal: short, reverse: far}
  s2: {trunk: back, normal: stub, reverse: exit}
buffer_stops: [Z]
"""
BALLOON = """
format: 1
edges: {stem: {from: A, to: s, length: 100}, loop: {from: s, to: s, length: 60}}
switches: {s: {trunk: stem, normal: loop, reverse: loop}}
"""
SHORT = Way("short", True)


def track(text: str = LADDER) -> Track:
    return Track(read_station_yaml(text, "f"))


def onward(track: Track, way: Way) -> dict[Way, Setting]:
    return {link.target: link.setting for link in track.links[way]}


def test_a_trunk_leads_to_both_legs_and_a_leg_only_to_the_trunk():
    assert onward(track(), Way("west", True)) == {SHORT: Setting.NORMAL, Way("far", True): Setting.REVERSE}
    assert onward(track(), Way("far", False)) == {Way("west", False): Setting.REVERSE}


def test_every_link_can_be_travelled_back():
    links = {link for links in track().links.values() for link in links}
    assert len(links) == 10
    assert {link.back for link in links} == links


def test_a_zone_runs_through_a_joint_onto_an_edge_that_counts_the_other_way():
    assert track().zone(SHORT, Fraction(25, 2)).spans == (Span("short", 0, 10), Span("back", Fraction(35, 2), 20))


def test_a_zone_that_ends_at_a_node_does_not_pass_it():
    assert track().zone(SHORT, 10).spans == (Span("short", 0, 10),)
    assert track().zone(SHORT, 45).past == ()
    assert track().zone(SHORT, 0).spans == ()


def test_a_zone_enters_both_facing_legs_and_runs_past_a_boundary_but_not_a_buffer_stop():
    zone = track().zone(SHORT, 46)
    assert set(zone.spans[2:]) == {Span("stub", 0, 5), Span("exit", 0, 15)}
    assert zone.past == ("C",)


def test_a_trailing_zone_does_not_turn_into_the_other_leg():
    assert {span.edge for span in track().zone(Way("exit", False), 40).spans} == {"exit", "back", "short"}


def test_a_loop_of_one_edge_turns_a_train_round():
    balloon = track(BALLOON)
    assert onward(balloon, Way("loop", True)) == {Way("stem", False): Setting.REVERSE}
    assert balloon.zone(Way("loop", False), 70).spans == (Span("loop", 0, 60), Span("stem", 90, 100))


def test_a_zone_round_a_ring_ends():
    ring = track("format: 1\nedges: {ring: {from: j, to: j, length: 10}}")
    assert ring.zone(Way("ring", True), 10**9) == ((Span("ring", 0, 10),), ())
