import json
from pathlib import Path

import pytest

CASES = Path(__file__).parent.parent / "cases"


def test_a_pass_says_what_was_proved_on_which_assumptions_and_with_what_slack(cli):
    code, out, err = cli("verify", CASES / "loop.yaml", "--strict")
    assert (code, err) == (0, "")
    assert "trains do not divide or roll back" in out
    assert "Smallest slack: 3 m at obstruction point C of s1" in out
    assert out.splitlines()[-1].endswith("H1, H2, H3 cannot happen, for any number of trains and any run length")


def test_a_failure_shows_the_line_the_story_and_the_remedy_in_both_outputs(cli, tmp_path):
    code, out, _ = cli("verify", CASES / "n-short.yaml", "--json", tmp_path / "result.json")
    assert code == 1
    lines = out.splitlines()
    caret = next(number for number, line in enumerate(lines) if line.endswith("^"))
    assert lines[caret - 1][len(lines[caret]) - 1 :].startswith("40")
    assert "move it to 50 m or more" in out
    assert "=> side contact" in out

    document = json.loads((tmp_path / "result.json").read_text())
    (station,) = document["stations"]
    assert (document["format"], document["verdict"], station["scope"]["trains"]) == (1, "violated", "any")
    assert station["counts"] == {"edges": 4, "switches": 2, "slips": 0, "diamonds": 0, "crossings": 0, "routes": 0}
    (finding,) = station["properties"][2]["findings"]
    assert (finding["verdict"], finding["objects"], finding["location"]["line"]) == ("violated", ["s1"], 11)
    last = finding["trace"][-1]
    near_s1 = {s["edge"] for body in last["trains"].values() for s in body if min(s["from"], s["to"]) < 50}
    assert near_s1 >= {"main", "loop"}
    assert last["switches"]["s1"] in ("normal", "reverse")


def test_strict_refuses_a_proof_on_assumed_values_and_json_stands_alone(cli, write):
    path = write("line.yaml", "format: 1\nedges: {line: {from: A, to: B, length: 500}}\n")
    code, out, _ = cli("verify", path, "--strict", "--json", "-")
    assert (code, json.loads(out)["verdict"]) == (4, "proved")
    assert len(json.loads(out)["stations"][0]["assumed"]) == 3


def test_an_output_never_replaces_an_input(cli, write):
    path = write("loop.yaml", text := (CASES / "loop.yaml").read_text())
    assert cli("verify", path, "--json", path).code == 2
    assert path.read_text() == text


@pytest.mark.parametrize("options", [["--timeout", "0"], ["--timeout", "nan"], ["--bounded", "0"], ["--spec", "none"]])
def test_a_bad_option_exits_2(cli, options):
    assert cli("verify", CASES / "loop.yaml", *options).code == 2


def test_an_internal_error_is_no_verdict(cli, monkeypatch):
    monkeypatch.setattr("interlock_fv.verify.verifier.Verifier.__init__", lambda *_: 1 / 0)
    assert cli("verify", CASES / "loop.yaml").code == 70
