"""`import` says what it read, assumed and left out, and what it writes has the verdict of its source."""

import shutil
from pathlib import Path

import pytest

from interlock_fv.formats import load_station
from interlock_fv.source.shipped import shipped
from tests.formats.support import EXAMPLES, SAMPLES, edited

MAP, TABLE = SAMPLES / "halt.osm", EXAMPLES / "line-table.csv"


def outcome(verifier, path: Path) -> tuple:
    result = verifier.verify(load_station(path))
    return result.verdict, result.counts, len(result.assumed), len(result.scope.not_covered)


@pytest.mark.parametrize("source", [MAP, SAMPLES / "halt3.railml", TABLE], ids=lambda path: path.name)
def test_the_station_file_has_the_verdict_of_its_source(cli, verifier, tmp_path: Path, source: Path):
    for name in ("a.yaml", "b.yaml"):
        assert cli("import", source, "-o", tmp_path / name).code == 0
    assert (tmp_path / "a.yaml").read_bytes() == (tmp_path / "b.yaml").read_bytes()
    assert outcome(verifier, tmp_path / "a.yaml") == outcome(verifier, source)


def test_the_summary(cli, tmp_path: Path):
    out = cli("import", MAP, "-o", tmp_path / "a.yaml", "--railway", "rail,tram", "--track-spacing", "4").out
    for part in ("7 edges, 2 switches, 1 slip, 1 crossing", "read as OpenStreetMap", "Mühlweg", "assumed values"):
        assert part in out
    assert "fouling: assumed 36." in (tmp_path / "a.yaml").read_text(encoding="utf-8")
    assert "3 edges, 1 switch" in cli("import", MAP, "-o", tmp_path / "a.yaml", "--area=-1,-1,0.005,1").out


def test_a_finding_points_at_its_cell(cli, tmp_path: Path):
    text = edited(TABLE.read_text(encoding="utf-8"), {"38,5,42,42": "38,5,42,30"})
    (tmp_path / "t.csv").write_bytes(edited(text, {"Passing loop": "きたはま"}).encode("cp932"))
    finished = cli("verify", tmp_path / "t.csv", "--spec", "travel-path")
    assert finished.code == 1
    for part in ("t.csv:17:16: H3 violated", "17 | s3,2,9,38,5,42,30", "read as Shift_JIS"):
        assert part in finished.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([MAP, "--area", "1,2,3"], "four numbers"),
        ([MAP, "--area", "3,2,1,4"], "the lower ones first"),
        ([MAP, "--railway", "road"], "not one of rail"),
        ([MAP, "--railway", "tram"], "those that it has: rail"),
        ([MAP, "--track-spacing", "nan"], "above 0"),
        ([MAP, "--switches", TABLE], "is for a line table"),
        ([TABLE, "--area", "1,2,3,4"], "is for OpenStreetMap"),
        ([TABLE, "--switches", MAP], "no table of switch data"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(cli, tmp_path: Path, arguments: list, message: str):
    finished = cli("import", *arguments, "-o", tmp_path / "a.yaml")
    assert (finished.code, message in finished.err, list(tmp_path.iterdir())) == (2, True, [])


def test_the_switch_data_is_not_overwritten(cli, tmp_path: Path):
    (tmp_path / "s.csv").write_text("switch,C\ns1,5\n")
    assert "would overwrite" in cli("import", TABLE, "--switches", tmp_path / "s.csv", "-o", tmp_path / "s.csv").err


def test_a_control_table_is_not_overwritten(cli, tmp_path: Path):
    station, table = (shutil.copy(shipped("stations") / f"route-junction.{kind}", tmp_path) for kind in ("yaml", "csv"))
    assert "would overwrite" in cli("import", station, "-o", table).err


def test_a_crossing_keeps_its_own_logic_in_another_folder(cli, tmp_path: Path):
    logic = shutil.copy(shipped("specs/crossing") / "single-track.yaml", tmp_path / "mine.yaml")
    text = (shipped("stations") / "crossing-single-track.yaml").read_text(encoding="utf-8")
    (source := tmp_path / "a.yaml").write_text(edited(text, {"logic: single-track": "logic: mine.yaml"}), "utf-8")
    assert "would overwrite" in cli("import", source, "-o", logic).err
    (tmp_path / "out").mkdir()
    assert cli("import", source, "-o", tmp_path / "out" / "a.yaml").code == 0
    (crossing,) = load_station(tmp_path / "out" / "a.yaml").crossings.values()
    assert (crossing.logic.text, crossing.detector.logic.text) == ("../mine.yaml", "obstacle-detector")
