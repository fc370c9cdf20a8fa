import re
from pathlib import Path

from interlock_fv.reference.simulation.headway import run_scenario
from interlock_fv.reference.simulation.reader import load_scenario


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", Path("docs", page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_example_of_the_reference_program_runs_and_its_assertions_hold():
    names = {}
    exec(block("reference.md", "python"), names)
    assert names["interlocking"].locked == {"s1": "reverse"}


def test_the_example_scenario_runs(station, tmp_path):
    (tmp_path / "example.yaml").write_text(block("simulation.md", "yaml"), encoding="utf-8")
    loop = station("stations/passing-loop.yaml")
    outcome = run_scenario(loop, load_scenario(tmp_path / "example.yaml", loop))
    assert [call.train for call in outcome.calls] == ["E1", "E2"] and not outcome.unfinished
