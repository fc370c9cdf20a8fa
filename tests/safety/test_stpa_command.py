"""The `stpa` command and its reports, on a few rows of the table, with text that is meant to break out of each."""

import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from interlock_fv.cli import run
from interlock_fv.safety.stpa import analysis, study

LOOP = Path(__file__).parents[2] / "stations" / "passing-loop.yaml"
ROWS = {"UCA2", "UCA3", "authority:never", "overrun", "switch_stalls", "wrong_position"}
NASTY = '=HYPERLINK("x") <img src=x onerror=alert(1)> \x1b[31m'
SPEC = f"""
format: 1
extends: travel-path
drop: [grant.switches_detected]
stpa:
  actions: {{authority: {{doc: {json.dumps(NASTY)}, provided_wrongly: {{UCA3: {{doc: {json.dumps(NASTY)}}}}}}}}}
  requirements:
    SRS-0080: {{against: []}}
    wish: {{doc: {json.dumps(NASTY)}}}
"""
RATINGS = """
format: 1
severity: {H1: critical, H7: marginal}
frequency: {overrun: remote, design_error: incredible}
probability: {overrun: 0.1, wrong_position: 0.2}
matrix:
  frequent: [a, a, a, a]
  probable: [a, a, a, a]
  occasional: [a, a, a, a]
  remote: [a, ours, a, a]
  improbable: [a, a, a, a]
  incredible: [a, slight, a, a]
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stpa")
    (folder / "spec.yaml").write_text(SPEC)
    (folder / "ratings.yaml").write_text(RATINGS)
    cases_of, load_marks = analysis.cases_of, study.load_marks

    def few_modes(spec):
        marks = load_marks(spec)
        return replace(marks, failure_modes={name: m for name, m in marks.failure_modes.items() if name in ROWS})

    options = [part for kind in ("json", "html", "xlsx", "mef") for part in (f"--{kind}", folder / f"out.{kind}")]
    options += ["--spec", folder / "spec.yaml", "--ratings", folder / "ratings.yaml"]
    with pytest.MonkeyPatch.context() as patch, (folder / "out.txt").open("w") as terminal:
        patch.setattr(analysis, "cases_of", lambda *args: [c for c in cases_of(*args) if c.change.name in ROWS])
        patch.setattr(study, "load_marks", few_modes)
        patch.setattr("sys.stdout", terminal)
        assert run(["stpa", str(LOOP), *map(str, options)]) == 0
    return folder


@pytest.fixture(scope="module")
def found(folder):
    return json.loads((folder / "out.json").read_text())["analyses"][0]


def by_id(items):
    return {item["id"]: item for item in items}


def test_each_cell_has_its_evidence(found):
    rows = by_id(found["unsafe_control_actions"])
    assert rows["authority:never"]["verdict"] == rows["UCA2"]["verdict"] == "proved_harmless"
    assert (rows["UCA3"]["verdict"], rows["UCA3"]["hazards"]) == ("leads_to_hazard", ["H1"])
    (second,) = rows["UCA2"]["second_faults"]
    derailment = next(each for each in second["runs"] if each["hazard"] == "H2")
    assert second["id"] == "start_throw.drive_on"
    assert [derailment["trace"][n]["rule"] for n in derailment["faulty_steps"]] == ["command", "start_throw"]


def test_the_log_is_rated_by_the_users_matrix(folder, found):
    log = {entry["causal_factor"]: entry for entry in found["hazard_log"] if entry["hazard"] == "H1"}
    assert [log[name]["risk"] for name in ("overrun", "design_error", "wrong_position")] == ["ours", "slight", None]
    assert log["overrun"]["assumptions"] == ["authority"]
    assert "grant.track_free" in log["design_error"]["guards"]
    assert "rated, but not in this analysis: H7" in (folder / "out.txt").read_text()


def test_what_nothing_meets_is_flagged(found):
    flags = {name: each["flag"] for name, each in by_id(found["requirements"]).items() if each["flag"]}
    assert flags.keys() == {"wish", "SRS-0070", "SRS-0130"}
    assert "grant.switches_detected" in flags["SRS-0070"]
    unmet = {entry["causal_factor"] for entry in found["hazard_log"] if entry["flag"] == "no requirement covers it"}
    assert unmet == {"wrong_position"}


def test_text_stays_text(folder):
    cells = [cell for sheet in openpyxl.load_workbook(folder / "out.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=HYPERLINK")} == {"s"}
    assert "\x1b" not in (folder / "out.txt").read_text()


def test_the_exported_trees_are_read_back(folder, cli):
    finished = cli("fault-tree", folder / "out.mef", "--top", "H1", "--json", "-")
    result = json.loads(finished.out)
    assert (result["probability"], result["cut_set_count"]) == (pytest.approx(1 - 0.9 * 0.8), 2)
    assert "collision (combinations of up to 2 failure modes)" in (folder / "out.mef").read_text()


def test_scram_agrees(folder):
    if not shutil.which("scram"):
        pytest.skip("there is no scram on PATH")
    report = subprocess.run(["scram", "--probability", "true", folder / "out.mef"], capture_output=True, check=True)
    tops = ElementTree.fromstring(report.stdout).iter("sum-of-products")
    assert [float(top.get("probability")) for top in tops] == pytest.approx([1 - 0.9 * 0.8] * 3)


@pytest.mark.exhaustive
def test_the_page_links_to_the_trace_viewer(folder):
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not (program := shutil.which("chromium")):
        pytest.skip("there is no chromium on PATH")
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--no-first-run"]
        page, complaints = driver.chromium.launch(executable_path=program, args=quiet).new_page(), []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.goto((folder / "out.html").as_uri())
        assert (page.locator(".structure rect").count(), page.locator("img").count()) == (4, 0)
        page.locator(".cells .case", has_text="UCA3").locator("a").click()
        assert "FAULT: UCA3 (=HYPERLINK" in page.locator(".steps").inner_text()
        assert "H1 collision" in page.locator("h1").inner_text()
        assert complaints == []


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--xlsx", "STATION"], "input"),
        (["--html", "-"], "only --json takes -"),
        (["--json", "OUT", "--mef", "OUT"], "name the same file"),
        (["--ratings", "exampel"], "example"),
        (["--order", "0"], "--order"),
    ],
)
def test_bad_usage_is_refused_before_any_work(cli, tmp_path, options, words):
    paths = {"STATION": shutil.copy(LOOP, tmp_path), "OUT": tmp_path / "out"}
    finished = cli("stpa", paths["STATION"], *(paths.get(option, option) for option in options))
    assert (finished.code, finished.out) == (2, "")
    assert words in finished.err


def test_out_of_time_nothing_is_decided(cli, tmp_path):
    finished = cli("stpa", LOOP, "--timeout", "0.001", "--json", "-", "--ratings", "example", "--mef", tmp_path / "t")
    assert "undecided ones are counted" in cli("fault-tree", tmp_path / "t").out
    (found,) = json.loads(finished.out)["analyses"]
    assert finished.code == 3
    assert {row["verdict"] for row in found["unsafe_control_actions"] + found["causal_factors"]} == {"undecided"}
    assert all(tree["undecided"] for tree in found["fault_trees"])
