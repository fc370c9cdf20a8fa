"""Which files in a folder are stations."""

import os
from pathlib import Path

import pytest

from interlock_fv.source.shipped import shipped
from interlock_fv.verify.discovery import find_stations


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("empty.yaml", ""),
        ("cut-short.yml", "format: 1\nname: Halt\n"),
        ("only-a-name.yaml", "name: Halt\n"),
        ("misspelt.yaml", "format: 1\negdes: {}\n"),
        ("no-format.yaml", "Edges: {}\n"),
        ("no-edges.yaml", "switches: {}\n"),
        ("also-trains.yaml", "format: 1\ntrains: {}\n'edges': {}\n"),
        ("conflict.yaml", "<<<<<<< HEAD\na: 1\n=======\n"),
        ("syntax.YAML", "a: [\n"),
        ("pointer.yaml", "version of a large file\noid sha256:0\n"),
        ("binary.yaml", "PK\x03\x04"),
        ("station.json", '{"format": 1, "edges": {'),
        ("railjson.json", '{"version": "3.4", "track_sections": []}'),
        ("cut-short.json", '{"version": "3.4", "rou'),
        ("empty.csv", ""),
        ("damaged.xlsx", "PK\x03\x04"),
        ("not-fetched.csv", "version 1\noid sha256:0\n"),
        ("not-a-workbook.xlsx", "Sign in to download"),
        ("switches.csv", "switch,C,N,R\ns1,5,40,55\n"),
        ("from-excel.txt", "edge\tswitch\tnormal\treverse\tswitch\tnormal\treverse\tlength\n"),
        ("infra.railjson", "{}"),
        ("config.bahn", "module Halt"),
        ("town.osm.gz", ""),
        ("empty.xml", ""),
        ("cut-short.xml", "<?xml version='1.0'?>\n<!-- <a> -->\n<r:railML xmlns:r='x'><infra"),
        ("anything.railml", "<html></html>"),
    ],
)
def test_what_may_be_a_broken_station_is_taken(tmp_path, write, name, text):
    path = write(name, text)
    assert find_stations([str(tmp_path)]).files == [str(path)]


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("day.yaml", "format: 1\nstock: {}\ntrains: {}\n", "scenario"),
        ("logic.yaml", "format: 1\nextends: travel-path\n", "spec"),
        ("result.json", '{"format": 1, "verdict": "proved", "stations": [{"edges": 4}]}', "result"),
        ("being-written.json", "", "not a station"),
        ("prices.csv", "item,price\nrail,3\n", "no line table"),
        ("notes.txt", "", "other kind of file"),
        ("archive.txt", "PK\x03\x04", "other kind of file"),
        ("logs.tar.gz", "", "other kind of file"),
        ("~$open.xlsx", "", "hidden"),
        ("risk.yaml", "format: 1\nfailures: {}\n", "risk study"),
        ("mkdocs.yml", "site_name: x\n", "not a station"),
        ("junit.xml", "<?xml version='1.0'?><testsuites><a name='x.railml'/></testsuites>", "not a station"),
        ("station.yaml.bak", "edges: {}\n", "other kind of file"),
        (".gitlab-ci.yml", "a: !reference [b]\n", "hidden"),
    ],
)
def test_what_is_plainly_something_else_is_listed_unless_it_is_named(tmp_path, write, name, text, reason):
    path = str(write(name, text))
    found = find_stations([str(tmp_path)])
    assert (found.files, found.skipped) == ([], [(path, reason)])
    assert [fault.cause for fault in found.faults] == ["there is no station in this folder"]
    assert find_stations([path]).files == [path]


def test_links_are_followed_once_and_a_broken_one_is_taken(place):
    place("loop", "line/north/a.yaml")
    place("loop", "elsewhere/b.yaml")
    Path("line/north/round").symlink_to("..")
    Path("line/south").symlink_to("../elsewhere")
    Path("line/west").symlink_to("nowhere")
    os.mkfifo("line/pipe.yaml")
    found = find_stations(["line", "line/north", "line/north/a.yaml"])
    assert found.files == ["line/south/b.yaml", "line/west", "line/north/a.yaml"]
    assert (found.skipped, found.faults) == ([("line/pipe.yaml", "other kind of file")], [])


def test_a_folder_that_cannot_be_read_is_a_fault(place, monkeypatch):
    place("loop", "line/locked/a.yaml")
    place("loop", "line/open/b.yaml")
    iterdir = Path.iterdir

    def guarded(folder):
        if folder.name == "locked":
            raise PermissionError(13, "Permission denied")
        return iterdir(folder)

    monkeypatch.setattr(Path, "iterdir", guarded)
    found = find_stations(["line"])
    assert found.files == ["line/open/b.yaml"]
    assert [fault.location.file for fault in found.faults] == ["line/locked"]


def test_the_shipped_folders():
    found = find_stations([str(shipped("stations"))])
    yaml_files = {str(path) for path in shipped("stations").rglob("*.yaml")}
    assert set(found.files) == {path for path in yaml_files if "scenarios" not in path}
    assert find_stations([str(shipped("specs"))]).files == []
