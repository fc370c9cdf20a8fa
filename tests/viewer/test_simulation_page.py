"""The report on a simulation."""

from pathlib import Path

from interlock_fv.formats import load_station
from interlock_fv.reference.simulation.headway import run_scenario
from interlock_fv.reference.simulation.reader import load_scenario
from interlock_fv.reference.simulation.recording import Frame, Piece
from interlock_fv.report.viewer.film import film
from interlock_fv.report.viewer.page import simulation_page

STATIONS = Path(__file__).parents[2] / "stations"


def test_the_film_holds_only_what_changes():
    here, there = {"T": (Piece("b", 0, 20),)}, {"T": (Piece("b", 5, 25),)}
    frames = [
        Frame(0, here, {}, {"s": "normal"}, {}),
        Frame(1, here, {}, {"s": "normal"}, {"x": "reverse"}),
        Frame(2, there, {}, {"s": "moving"}, {}),
        Frame(3, {}, {}, {"s": "moving"}, {}),
    ]
    found = film(frames, ["a", "b"])
    assert found["trains"] == [("T", [[0, [[1, 0, 20]], []], [2, [[1, 5, 25]], []], [3, [], []]])]
    assert dict(found["junctions"]) == {
        "s": [[0, "normal", "none"], [2, "moving", "none"]],
        "x": [[1, None, "reverse"], [2, None, "none"]],
    }


def test_the_schematic_and_the_time_distance_diagram_follow_one_clock(visit):
    station = load_station(STATIONS / "terminus-scissors.yaml")
    outcome = run_scenario(
        station, load_scenario(STATIONS / "scenarios/terminus-bad-day.yaml", station), 0, record=True
    )
    page = visit(simulation_page(station, outcome))
    names = "all => all.map(one => one.dataset.train).sort()"
    frames = outcome.recording.frames
    assert "not a proof" in page.inner_text(".lead")
    assert page.locator(".chart [data-train]").evaluate_all(names) == sorted({t for f in frames for t in f.bodies})
    for across in (300, 600):
        page.click(".chart", position={"x": across, "y": 100})
        frame = frames[int(page.url.rpartition("=")[2]) - 1]
        assert page.locator(".diagram [data-train]").evaluate_all(names) == sorted(frame.bodies) != []
        assert (
            abs(page.locator(".cursor").bounding_box()["x"] - page.locator(".chart").bounding_box()["x"] - across) < 4
        )
