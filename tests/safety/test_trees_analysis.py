"""The analysis against a truth table, against SCRAM, and against the known answers of the corpus."""

import csv
import json
import math
import random
import shutil
import subprocess
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import pytest

from interlock_fv.engine import circuits
from interlock_fv.safety.trees import solving
from interlock_fv.safety.trees.analysis import analyse
from interlock_fv.safety.trees.model import Event, FaultTree, Gate, Kind, constant, from_cut_sets
from interlock_fv.safety.trees.reading import read_mef
from interlock_fv.safety.trees.writing import to_mef

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="there is no scram on PATH (Debian's `scram`)")
QUICK = ("Chinese", "Theatre", "TwoTrain", "ThreeMotor", "Lift", "Aralia/baobab", "Aralia/das92", "Aralia/das96")


def random_tree(seed, events=7, negations=True, chances=(0, 1, 0.5, 0.25, 0.125, 0.75, 2**-10)):
    """Inputs that nothing uses yet are preferred, so that there are modules as well as shared parts."""
    rng = random.Random(seed)
    basics = {f"e{seed}_{number}": Event(rng.choice(chances)) for number in range(events)}
    gates = {f"h{seed}": constant(rng.random() < 0.5)} if seed % 5 == 0 else {}
    unused = [*basics, *gates]
    kinds = [Kind.AND, Kind.OR, Kind.OR, Kind.AT_LEAST] + [Kind.NOT, Kind.XOR] * negations
    while len(unused) > 1:
        kind = rng.choice(kinds)
        count = {Kind.NOT: 1, Kind.XOR: 2}.get(kind) or rng.randint(2, 4)
        inputs = tuple({rng.choice(unused if rng.random() < 0.7 else [*basics, *gates]): 0 for _ in range(count)})
        top = f"g{seed}_{len(gates)}"
        gates[top] = Gate(kind, inputs, least=rng.randint(1, len(inputs)) * (kind == Kind.AT_LEAST))
        unused = [name for name in unused if name not in inputs] + [top]
    return FaultTree(top, gates, basics)


def happens(tree, order, failed):
    values = {}
    for name in order:
        if (gate := tree.gates.get(name)) is None:
            values[name] = name in failed
            continue
        count = sum(values[source] for source in gate.inputs)
        values[name] = {
            "and": count == len(gate.inputs),
            "or": count > 0,
            "not": count == 0,
            "xor": count % 2 == 1,
            "atleast": count >= gate.least,
        }[gate.kind]
    return values[tree.top]


def check_against_truth_table(result):
    tree, order = result.tree, result.tree.upwards()
    subsets = (frozenset(some) for size in range(len(tree.events) + 1) for some in combinations(tree.events, size))
    causes = [failed for failed in subsets if happens(tree, order, failed)]
    minimal = []
    for failed in causes:
        if not any(other < failed for other in minimal):
            minimal.append(failed)
    given = {name: event.probability for name, event in tree.events.items()}

    def chance(**fixed):
        chances = (given | fixed).items()
        return math.fsum(math.prod(p if name in failed else 1 - p for name, p in chances) for failed in causes)

    def ratio(above, below):
        return pytest.approx(above / below, rel=1e-9, abs=1e-12) if below else None

    top = chance()
    assert result.probability == pytest.approx(top, rel=1e-12, abs=0)
    assert result.cut_sets.count == len(minimal)
    assert result.cut_sets.by_order == {n: sum(len(one) == n for one in minimal) for n in set(map(len, minimal))}
    leading = result.cut_sets.leading
    assert len({one.events for one in leading}) == len(leading)
    assert all(frozenset(one.events) in minimal for one in leading)
    likeliest = sorted((math.prod(given[name] for name in one) for one in minimal), reverse=True)[:4]
    assert [one.probability for one in leading] == pytest.approx(likeliest, rel=1e-9, abs=0)
    assert sorted(one.event for one in result.importance) == sorted(given)
    for one in result.importance:
        high, low = chance(**{one.event: 1}), chance(**{one.event: 0})
        assert one.birnbaum == pytest.approx(high - low, abs=1e-12)
        assert one.criticality == ratio(given[one.event] * (high - low), top)
        assert one.diagnosis == ratio(given[one.event] * high, top)
        assert (one.achievement_worth, one.reduction_worth) == (ratio(high, top), ratio(top, low))


@pytest.mark.parametrize(("count", "events"), [(240, 6), (2, 11), pytest.param(200, 11, marks=pytest.mark.exhaustive)])
def test_every_figure_matches_the_truth_table(count, events):
    trees = [random_tree(seed, events, negations=seed % 3 > 0) for seed in range(count)]
    for result in analyse(trees, 600, leading=4):
        check_against_truth_table(result)


@pytest.mark.parametrize("first", [1, 2], ids=["favourite", "race"])
def test_the_orders_that_only_large_diagrams_need_give_the_same_figures(monkeypatch, first):
    attempts = solving._attempts

    def impatient(part):
        for number, (orders, patience) in enumerate(attempts(part)):
            yield orders, patience if number >= first else 1

    monkeypatch.setattr(solving, "_attempts", impatient)
    for result in analyse([random_tree(seed, 6, negations=seed % 3 > 0) for seed in range(20)], 600, leading=4):
        check_against_truth_table(result)


def scram(path):
    report = subprocess.run(["scram", "--probability", "true", path], capture_output=True, check=True, timeout=60)
    return {found.get("name"): found for found in ElementTree.fromstring(report.stdout).iter("sum-of-products")}


@needs_scram
def test_scram_reads_what_we_write_and_finds_the_same_probability_and_cut_sets(write):
    trees = [random_tree(seed, 8, chances=(0.1, 0.03, 0.5)) for seed in range(60)]
    theirs = scram(write("trees.xml", to_mef(trees)))
    for result in analyse(trees, 600, leading=1000):
        found = theirs[result.tree.top]
        assert result.probability == pytest.approx(float(found.get("probability")), rel=1e-5)
        products = {tuple(sorted(event.get("name") for event in product)) for product in found}
        assert {one.events for one in result.cut_sets.leading} == products


def awkward_trees():
    names = ["21イ stuck", "22ロ stuck", "a.b", "A.B", "--", "<&>\x1b", "H1-1"]
    events = {name: Event(0.1 * number, f"label of {name}") for number, name in enumerate(names, 1)}
    sets = {"H1": [names[:2], names[1:5], names[5:6], names[6:]], "H2": [], "H3": [[]], "H4": [names[:1]]}
    return [from_cut_sets(top, "", members, events) for top, members in sets.items()]


AWKWARD = {"H1": 1 - (1 - 0.2 * (1 - 0.9 * (1 - 0.06))) * 0.4 * 0.3, "H2": 0, "H3": 1, "H4": 0.1}


def test_any_names_survive_writing_and_reading(write):
    forest = read_mef([str(write("trees.xml", to_mef(awkward_trees())))])
    results = analyse([forest.tree(top) for top in forest.tops], 600)
    assert {result.tree.top: result.probability for result in results} == pytest.approx(AWKWARD)
    assert "21イ stuck: label of 21イ stuck" in [event.label for event in forest.events.values()]


@needs_scram
def test_scram_accepts_any_names_and_trees_that_are_constant(write):
    theirs = scram(write("trees.xml", to_mef(awkward_trees())))
    assert {top: float(found.get("probability")) for top, found in theirs.items()} == pytest.approx(AWKWARD, rel=1e-5)


def test_cut_sets_are_counted_not_listed_and_a_tiny_probability_keeps_its_digits():
    events = {f"e{n}{side}": Event(0.001) for n in range(80) for side in "abc"}
    gates = {f"g{n}": Gate(Kind.OR, (f"e{n}a", f"e{n}b", f"e{n}c")) for n in range(80)}
    [result] = analyse([FaultTree("top", gates | {"top": Gate(Kind.AND, tuple(gates))}, events)], 600)
    assert result.cut_sets.count == 3**80
    assert result.probability == pytest.approx(float((1 - Fraction(999, 1000) ** 3) ** 80), rel=1e-10, abs=0)
    assert [len(one.events) for one in result.cut_sets.leading] == [80] * 10


def test_a_tree_may_be_deeper_than_pythons_stack(write):
    depth = 1200
    events = {f"e{n}": Event(0.5) for n in range(depth + 1)}
    gates = {f"g{n}": Gate([Kind.OR, Kind.AND][n % 2], (f"e{n}", f"g{n + 1}")) for n in range(depth)}
    gates[f"g{depth}"] = Gate(Kind.OR, (f"e{depth}", "e0"))
    forest = read_mef([str(write("deep.xml", to_mef([FaultTree("g0", gates, events)])))])
    [result] = analyse([forest.tree("g0")], 600)
    assert (result.probability, result.cut_sets.count) == (pytest.approx(2 / 3), depth // 2 + 1)


def test_a_diagram_that_is_too_large_gives_no_figure_and_the_next_tree_is_still_solved(monkeypatch):
    monkeypatch.setattr(circuits, "MOST_LISTED", 10)
    events = {f"e{n}": Event(0.5) for n in range(9)}
    votes = FaultTree("top", {"top": Gate(Kind.AT_LEAST, tuple(events), least=5)}, events)
    large, small = analyse([votes, from_cut_sets("top", "", [["e1"]], events)], 600)
    assert (large.probability, large.cut_sets, small.probability, small.gaps) == (None, None, 0.5, ())
    assert "too large" in large.gaps[0]


@pytest.mark.parametrize("quick", [True, pytest.param(False, marks=pytest.mark.exhaustive)])
def test_the_corpus_has_the_expected_answers(cli, corpus, quick):
    folder = corpus / "openpsa"
    rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    rows = [row for row in rows if row["top_probability"] and row["files"].startswith(QUICK) == quick]
    assert len(rows) > 10
    for row in rows:
        done = cli("fault-tree", *(folder / name for name in row["files"].split()), "--json", "-", "--timeout", 600)
        result = json.loads(done.out)
        assert done.code == 0
        if "tolerance" in row["source"]:
            assert result["probability"] == pytest.approx(float(row["top_probability"]), abs=1e-5)
        else:
            assert float(f"{result['probability']:.6g}") == float(row["top_probability"]), row["files"]
        assert row["minimal_cut_sets"] in ("", str(result["cut_set_count"]))


def test_the_hardest_tree_stops_at_the_timeout(cli, corpus):
    done = cli("fault-tree", corpus / "openpsa/Aralia/nus9601.xml", "--json", "-", "--timeout", 0.1)
    result = json.loads(done.out)
    assert (done.code, done.err, result["probability"], result["cut_set_count"]) == (3, "", None, None)
    assert "time ran out" in result["not_computed"][0]
