"""A written station reads back the same."""

from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from interlock_fv.formats import load_station, station_to_yaml
from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.source.shipped import shipped
from interlock_fv.station.defaults import assumed_values
from tests.formats.support import EXAMPLES, SAMPLES, meaning, written_and_read

HERE = Path(__file__).parent
HALT = HERE / "samples" / "halt.railml"
FILES = [*sorted(SAMPLES.glob("halt*")), SAMPLES / "everything.yaml", EXAMPLES / "line-table.csv"]
FILES += [*sorted((HERE.parent / "cases").glob("*.yaml")), *sorted(shipped("stations").glob("*.yaml"))]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=100)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_written_station_means_the_same(path: Path):
    station = load_station(path)
    assert meaning(written_and_read(station)) == meaning(station)


def test_a_value_stays_assumed_until_it_is_replaced():
    station = load_station(HALT)
    surveyed = read_station_yaml(station_to_yaml(station).replace("blade: assumed 12", "blade: 12", 1), "f")
    assert len(assumed_values(surveyed)) == len(assumed_values(station)) - 1


def test_other_yaml_tools_see_the_same_names():
    text = station_to_yaml(load_station(HERE.parent / "cases" / "awkward-names.yaml"))
    assert list(yaml.safe_load(text)["edges"]) == ["010", "8", "no"]


@SEEDED
@given(st.text(min_size=1).filter(str.strip) | st.sampled_from(["<<", "null", "- a", "a: b", "a #b", "*a", "a "]))
def test_any_name_survives(name: str):
    station = read_station_yaml("format: 1\nedges: {e: {from: A, to: B, length: 1}}", "f")
    edge = replace(station.edges["e"], name=name, start=name, end=name + "'")
    station = replace(station, name=name, edges={name: edge}, buffer_stops=frozenset([name]), notes=(name,))
    assert meaning(written_and_read(station)) == meaning(station)
