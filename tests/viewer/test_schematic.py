"""The layout of schematics, judged by their geometry alone."""

import random
from collections import defaultdict
from itertools import combinations, pairwise, product
from pathlib import Path

import pytest

from benchmarks.stations import line_of_loops
from interlock_fv.formats import load_station
from interlock_fv.report.drawing_json import layout_json
from interlock_fv.report.schematic import draw
from interlock_fv.report.schematic.simplex import Gap, solve

ROOT = Path(__file__).parents[2]
OURS = sorted([*ROOT.glob("stations/*.yaml"), *ROOT.glob("tests/cases/*.yaml")])
REAL = [
    "railml2/asker.railml",
    "railml2/weert.railml",
    "railjson/small_infra.json",
    "osm/jp_sapporo.cut.osm",
    "osm/fi_helsinki.cut.osm",
    pytest.param("osm/de_koeln_hbf.cut.osm", marks=pytest.mark.exhaustive),
]


def layout_of(path):
    return layout_json(load_station(path))


def lines_of(layout, drawing):
    pairs = zip(layout["edges"], drawing["edges"], strict=True)
    return {edge["name"]: [complex(x, y) for _, x, y in knots] for edge, knots in pairs}


def cross(a, b):
    return (a.conjugate() * b).imag


def meeting(a, b, c, d):
    """Where two segments cross or lie on each other, away from their ends."""
    if min(abs(b - a), abs(d - c)) < 3:
        return None
    along = (b - a) / abs(b - a)
    c, d = (c - a) / along, (d - a) / along
    if abs(c.imag) < 1 and abs(d.imag) < 1:
        low, high = max(min(c.real, d.real), 0), min(max(c.real, d.real), abs(b - a))
        return a + along * low if high - low > 2 else None
    if c.imag * d.imag >= 0 or min(abs(c.imag), abs(d.imag)) < 0.5:
        return None
    at = c.real + (d.real - c.real) * c.imag / (c.imag - d.imag)
    return a + along * at if 0.5 < at < abs(b - a) - 0.5 else None


def blemishes(layout, drawing):
    """Everything that would make the drawing tell a lie about the track."""
    lines = lines_of(layout, drawing)
    places = defaultdict(set)
    for edge, knots in zip(layout["edges"], drawing["edges"], strict=True):
        metres = [knot[0] for knot in knots]
        if metres != sorted(metres) or metres[0] != 0 or metres[-1] != pytest.approx(float(edge["length"]), abs=1e-3):
            yield f"the metres of {edge['name']} do not run from 0 to its length"
        places[edge["from"]].add(lines[edge["name"]][0])
        places[edge["to"]].add(lines[edge["name"]][-1])
    yield from (f"{node} is torn apart" for node, at in places.items() if any(abs(a - b) > 0.2 for a in at for b in at))
    for junction in layout["junctions"]:
        ways = {}
        for arm in junction["arms"]:
            line = lines[arm["edge"]][:: 1 if arm["forward"] else -1]
            ways[arm["name"]] = line[1] - line[0]
        for setting, (one, other) in junction["passages"].items():
            if ways[one].real * ways[other].real > 0:
                yield f"a train would have to reverse to pass {junction['name']} {setting}"
        if len(ways) == 4 and cross(ways["a1"], ways["b1"]) * cross(ways["a2"], ways["b2"]) < 0:
            yield f"the lines of {junction['name']} do not cross"
    bridges = [complex(x, y) for x, y, _ in drawing["bridges"]]
    segments = sorted(((name, *pair) for name, line in lines.items() for pair in pairwise(line)), key=lambda s: s[0])
    for (one, a, b), (other, c, d) in combinations(segments, 2):
        if max(a.real, b.real) >= min(c.real, d.real) and max(c.real, d.real) >= min(a.real, b.real):
            at = meeting(a, b, c, d)
            if at is not None and all(abs(at - bridge) > 1 for bridge in bridges):
                yield f"{one} and {other} seem to meet"


def tangle(seed, path):
    """Junctions joined at random, so with reversing loops, ovals, flyovers and separate parts."""
    chance = random.Random(seed)
    kinds = {f"j{n}": chance.choice(["switches"] * 4 + ["diamonds", "slips"]) for n in range(chance.randint(0, 9))}
    ends = [node for node, kind in kinds.items() for _ in range(3 if kind == "switches" else 4)]
    ends += [f"k{n}" for n in range(chance.randint(1, 3))] * 2
    ends += [f"b{n}" for n in range(2 * chance.randint(0, 4) + len(ends) % 2)]
    chance.shuffle(ends)
    text, arms = ["format: 1", "name: Tangle", "edges:"], defaultdict(list)
    for number, (start, end) in enumerate(zip(ends[::2], ends[1::2], strict=True)):
        text.append(f"  e{number}: {{from: {start}, to: {end}, length: {chance.choice([30, 80, 200, 900])}}}")
        arms[start].append(f"e{number}")
        arms[end].append(f"e{number}")
    forms = {"switches": "trunk: {}, normal: {}, reverse: {}", "diamonds": "a: [{}, {}], b: [{}, {}]"}
    forms["slips"] = "a: [{0}, {1}], b: [{2}, {3}], curves: [[{0}, {3}]]"
    for node, kind in kinds.items():
        kinds[node] = "diamonds" if kind == "slips" and len(set(arms[node])) < 4 else kind
    for kind, form in forms.items():
        rows = [f"  {node}: {{{form.format(*arms[node])}}}" for node in kinds if kinds[node] == kind]
        text += [f"{kind}:", *rows] if rows else []
    path.write_text("\n".join(text))
    return layout_of(path)


@pytest.mark.parametrize("path", OURS, ids=lambda path: path.stem)
def test_our_stations_are_drawn_truthfully_and_without_bridges(path):
    layout = layout_of(path)
    drawing = draw(layout)
    assert (list(blemishes(layout, drawing)), drawing["bridges"]) == ([], [])


@pytest.mark.parametrize("name", REAL)
def test_real_stations_are_drawn_truthfully(corpus, name):
    layout = layout_of(corpus / name)
    drawing = draw(layout)
    assert list(blemishes(layout, drawing)) == []
    assert len(drawing["bridges"]) <= 2


@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 1500), marks=pytest.mark.exhaustive)])
def test_any_tangle_is_drawn_truthfully(seeds, tmp_path):
    layouts = {seed: tangle(seed, tmp_path / "tangle.yaml") for seed in seeds}
    assert {seed: found for seed, layout in layouts.items() if (found := list(blemishes(layout, draw(layout))))} == {}


def test_the_checks_see_a_missing_bridge_and_a_torn_joint(tmp_path):
    layouts = (tangle(seed, tmp_path / "tangle.yaml") for seed in range(40))
    layout, drawing = next((layout, drawing) for layout in layouts if (drawing := draw(layout))["bridges"])
    assert any("seem to meet" in text for text in blemishes(layout, drawing | {"bridges": []}))
    for knots in drawing["edges"][::2]:
        knots[0][1] += 5
    assert any("torn" in text for text in blemishes(layout, drawing))


def test_a_scissors_is_two_straight_slopes_between_parallel_tracks():
    layout = layout_of(ROOT / "stations/terminus-scissors.yaml")
    lines = lines_of(layout, draw(layout))
    assert len({point.imag for name in ("up", "up_through", "platform_1") for point in lines[name]}) == 1
    assert len({point.imag for name in ("down", "down_through", "platform_2") for point in lines[name]}) == 1
    falling, rising = lines["c4"][-1] - lines["c1"][0], lines["c3"][-1] - lines["c2"][0]
    assert falling == rising.conjugate()
    assert lines["c1"][-1] == lines["c1"][0] + falling / 2


@pytest.mark.parametrize(("east", "north"), list(product([1, -1], repeat=2)))
def test_coordinates_put_west_on_the_left_and_north_on_top(east, north):
    layout = layout_of(ROOT / "tests/cases/awkward-names.yaml")
    places = {"on": (-400, 0), "21イ": (0, 0), "1:30": (300, 0), "off": (295, 40)}
    layout["coordinates"] = {node: [str(x * east), str(y * north)] for node, (x, y) in places.items()}
    branch = lines_of(layout, draw(layout))["no"]
    assert (branch[-1] - branch[0]).real * east > 0 > (branch[-1] - branch[0]).imag * north


def test_the_same_layout_gives_the_same_drawing(tmp_path):
    layouts = [tangle(seed, tmp_path / "tangle.yaml") for seed in range(4)]
    assert [draw(layout) for layout in layouts] == [draw(layout) for layout in layouts]


def test_a_thousand_switches_on_a_single_line_take_two_rows(tmp_path):
    (path := tmp_path / "line.yaml").write_text(line_of_loops(1000))
    drawing = draw(layout_of(path))
    assert len({y for knots in drawing["edges"] for _, _, y in (knots[0], knots[len(knots) // 2])}) == 2


@pytest.mark.parametrize("seed", range(30))
def test_the_simplex_agrees_with_trying_every_position(seed):
    chance = random.Random(seed)
    pairs = [(chance.randrange(high), high) for high in range(1, 5)] + chance.sample(list(combinations(range(5), 2)), 3)
    names = chance.sample(range(5), 5)
    gaps = [Gap(names[low], names[high], chance.randint(0, 1), chance.randint(0, 5)) for low, high in pairs]

    def cost(at):
        fits = all(at[gap.high] - at[gap.low] >= gap.least for gap in gaps)
        return sum(gap.weight * (at[gap.high] - at[gap.low]) for gap in gaps) if fits else float("inf")

    assert cost(solve(5, gaps)) == min(map(cost, product(range(5), repeat=5)))
