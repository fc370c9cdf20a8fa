from pathlib import Path

import pytest
import yaml

from interlock_fv import InputError
from tests.crossings.test_times import BY_OCCUPATION, OCCUPIED, SIGNAL, detector, line

TABLES = Path(__file__).parent.parent.parent / "specs" / "crossing"
CORRECTED = (TABLES / "in-station.yaml").read_text()
OWN = ("WAIT", "delay: 25"), ("logic: in-station", "logic: logic.yaml")
BOTH_WAYS = (
    ("logic: in-station", "logic: logic.yaml"),
    ("    turning_back", "    rules_out: {splitting: x, following: x, opposing: x}\n    turning_back"),
)


def variant(base, text):
    return f"format: 1\nextends: {base}\n{text}\n"


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(str(name), marks=() if name == 2 else pytest.mark.exhaustive)
        for name in yaml.safe_load(CORRECTED)["transitions"]
    ],
)
def test_deleting_any_transition_of_the_corrected_machine_is_reported(examined, name):
    without = "\n".join(row for row in CORRECTED.split("\n") if not row.startswith(f"  {name}:"))
    forced = examined("crossing-in-station", *BOTH_WAYS, logic=without)
    assert any("is left to `otherwise`" in warning.message for warning in forced.warnings)
    assert (
        "LC-GAP" in examined("crossing-in-station", *BOTH_WAYS, logic=without.replace("otherwise: watch", "")).violated
    )


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("link_fails: {from: [idle, armed, alarm], on: telegrams_lost, to: stay}", "lose_telegrams"),
        ("9: {from: armed, on: anomaly_begins, to: stay}", "lose_track"),
        pytest.param(
            "watch_ends_armed: {from: watch, on: any, when: reserved and not occupied, to: idle}",
            "reserve",
            marks=pytest.mark.exhaustive,
        ),
    ],
)
def test_ignoring_a_behaviour_lets_a_train_meet_an_open_road(examined, row, rule):
    found = examined(SIGNAL, *OWN, logic=variant("in-station", f"transitions:\n  {row}"))
    assert rule in [step.rule for name in ("LC-H1", "LC-H2") for f in found.findings[name] for step in f.trace]


@pytest.mark.exhaustive
def test_ignoring_a_train_that_turns_inside_the_signal_lets_it_meet_an_open_road(examined):
    logic = variant("in-station", "transitions: {turned_inside: {from: idle, on: train_turns, to: stay}}")
    found = examined("crossing-in-station", *BOTH_WAYS, ("back: {hold: 15}", "back: {delay: 25}"), logic=logic)
    assert "turn_back" in [step.rule for name in ("LC-H1", "LC-H2") for f in found.findings[name] for step in f.trace]


def test_a_closed_loop_that_confirms_too_soon_or_opens_too_soon_fails(examined):
    one_track = ("closed-loop-sequential", "logic.yaml"), ("- {edge: up", "#"), ("up_start", "#")
    eager = variant("closed-loop-sequential", "states: {closing: [alarm, closed_and_clear]}")
    assert examined("crossing-closed-loop", *one_track, logic=eager).violated == {"LC-H3"}
    hasty = "keep: {from: [closing, closed], on: train_enters, to: stay}"
    hasty += "\n  go: {from: [closing, closed], on: train_leaves, to: open}"
    assert (
        "LC-H2"
        in examined(
            "crossing-closed-loop", *one_track, logic=variant("closed-loop-sequential", f"transitions:\n  {hasty}")
        ).violated
    )


@pytest.mark.parametrize("behaviour", ["following", pytest.param("splitting", marks=pytest.mark.exhaustive)])
def test_logic_for_one_train_fails_once_there_can_be_two(examined, behaviour):
    found = examined(line(900), (f"{behaviour}: ", "servicing: "))
    rules = [step.rule for step in found.findings["LC-H2"][0].trace]
    assert ("split" in rules) == (behaviour == "splitting")


def test_a_table_of_ones_own_is_proved_with_no_invariants_and_three_trains(examined):
    free = ("following: block, opposing: block, splitting: rule, ", "")
    found = examined(line(900, more="trains: 3"), *BY_OCCUPATION, free, logic=OCCUPIED)
    assert (found.violated, found.warnings, found.report.trains) == (set(), [], 3)


def test_two_transitions_that_disagree_are_a_gap_at_their_line(examined):
    found = examined(line(900), *BY_OCCUPATION, logic=OCCUPIED + "  also: {from: any, on: train_enters, to: stay}\n")
    (finding,) = (
        f for f in found.findings["LC-GAP"] if "start and also both take train_enters in state quiet" in f.message
    )
    assert (Path(finding.location.file).name, finding.location.line) == ("logic.yaml", 8)
    assert "LC-H1" in found.violated


def test_a_harmless_gap_is_still_one_and_an_endless_alarm_is_a_warning(examined):
    found = examined(line(900), *BY_OCCUPATION, logic=OCCUPIED.rpartition("  stop")[0])
    assert found.violated == {"LC-GAP"}
    assert all("by itself it lets no train meet an open road" in f.message for f in found.findings["LC-GAP"])
    assert [w.message[3:20] for w in found.warnings] == ["LC-H5: the road c", "the alarm can sta"]


def test_unreachable_states_and_dead_transitions_are_warnings(examined):
    logic = OCCUPIED.replace("quiet: [],", "quiet: [], spare: [],") + "  idle: {from: spare, on: any, to: stay}\n"
    messages = [w.message for w in examined(line(900), *BY_OCCUPATION, logic=logic).warnings]
    assert [m.partition(";")[0] for m in messages] == [
        "x: state spare is never reached",
        "x: transition idle is never taken",
    ]


@pytest.mark.parametrize(
    ("rows", "state"),
    [
        ("start: {from: resting, on: [barriers_down, barriers_rise], to: stay}", "resting"),
        (
            "train_coming: {from: maintenance, on: [alarm_starts, barriers_down], to: stay}",
            "maintenance",
        ),
        ("switch_reset: {from: [resting, watching], on: maintenance_ends, to: resting}", "resting"),
    ],
    ids=["started late", "left in maintenance mode", "stopped early"],
)
def test_a_detector_that_is_not_watching_is_found(examined, rows, state):
    more = detector("logic: logic.yaml, reaction_time: 0, ")
    found = examined(line(1300, 15, more), logic=variant("obstacle-detector", f"transitions:\n  {rows}"))
    (finding,) = found.findings["OD-STOP"]
    assert f"the detector is in state {state}" in finding.message
    assert finding.trace[-1].crossing.barriers == "down"


def test_logic_that_never_lets_a_train_cross_proves_nothing(examined):
    never = variant(
        "closed-loop-sequential",
        "transitions: {confirm: {from: closing, on: barriers_down, to: stay}}\ndrop: [already_down]",
    )
    with pytest.raises(AssertionError, match="no train can cross"):
        examined(
            "crossing-closed-loop",
            ("closed-loop-sequential", "logic.yaml"),
            ("- {edge: up", "#"),
            ("up_start", "#"),
            logic=never,
        )


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("on: train_enters", "on: train_enter", "logic.yaml:6:28: there is no event 'train_enter' here; did you mean"),
        ("to: ringing", "to: ringing, when: reserved", "logic.yaml:6:61: unknown name 'reserved'"),
        ("[alarm]", "[alarms]", "there is no output 'alarms'"),
        ("to: quiet", "to: quiet, wen: occupied", "did you mean 'when'"),
        ("one_for_each: track", "one_for_each: detector", "there is no input 'occupied'"),
    ],
)
def test_a_fault_in_a_table_is_located(examined, old, new, says):
    with pytest.raises(InputError) as raised:
        examined(line(900), *BY_OCCUPATION, logic=OCCUPIED.replace(old, new))
    assert says in str(raised.value)


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("closing_time", "closing_tme", "did you mean 'closing_time'"),
        ("closing_time: 10", "closing_time: -1", "not a number of 0 or more"),
        ("to: 4010", "to: 9000", "beyond the end of edge 'line'"),
        ("closing_time: 10", "hold: 15", "is for a closed loop"),
        ("at: 5500", "at: 4005", "is on the road"),
        ("following:", "folowing:", "did you mean 'following'"),
        (", speed: 120", "", "has no speed"),
        ("single-track", "single-trak", "did you mean 'single-track'"),
        ("single-track", "obstacle-detector", "is the logic of an obstacle detector"),
        ("to: 4010", "to: 4010, only_towards: B", "no train that passes 'east' reaches the road"),
    ],
)
def test_a_fault_in_a_crossings_data_is_located(examined, old, new, says):
    with pytest.raises(InputError) as raised:
        examined(line(900), (old, new))
    assert says in str(raised.value)
    assert raised.value.faults[0].location.line > 1
