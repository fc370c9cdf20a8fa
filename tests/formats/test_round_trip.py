"""A written station reads back the same, and a damaged file gives a station or a located message."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from interlock_fv.formats import load_station, station_to_yaml
from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.source.errors import InputError
from interlock_fv.source.shipped import shipped
from interlock_fv.station.counts import source_counts
from interlock_fv.station.defaults import assumed_values
from interlock_fv.station.model import Station
from interlock_fv.station.track import Track

HERE = Path(__file__).parent
HALT = HERE / "samples" / "halt.railml"
EVERYTHING = HERE / "samples" / "everything.yaml"
FILES = [HALT, EVERYTHING, *sorted((HERE.parent / "cases").glob("*.yaml")), *sorted(shipped("stations").glob("*.yaml"))]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=250)


def meaning(station: Station) -> dict:
    """All that a verdict can depend on."""

    def values(*distances):
        return [distance and (distance.metres, bool(distance.assumed)) for distance in distances]

    system = station.system
    return {
        "name": station.name,
        "system": values(system.position_error, system.front_margin, system.rear_margin),
        "edges": [(edge.name, edge.start, edge.end, edge.length, edge.speed) for edge in station.edges.values()],
        "arms": {
            (junction.name, junction.kind, arm.name): (arm.way, values(arm.obstruction, arm.blade, arm.fouling))
            for junction in station.junctions.values()
            for arm in junction.arms
        },
        "links": {link for links in Track(station).links.values() for link in links},
        "scope": (station.buffer_stops, [(gap.name, gap.cause) for gap in station.gaps], station.out_of_scope),
        "counts": source_counts(station),
        "coordinates": station.coordinates,
        "assumed": sorted(owner for owner, _ in assumed_values(station)),
        "assumptions": sorted((assumption.name, assumption.text) for assumption in station.assumptions),
    }


def written_and_read(station: Station) -> Station:
    return read_station_yaml(station_to_yaml(station), station.file)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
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


@settings(SEEDED, max_examples=100)
@given(st.text(min_size=1).filter(str.strip) | st.sampled_from(["<<", "null", "- a", "a: b", "a #b", "*a", "a "]))
def test_any_name_survives(name: str):
    station = read_station_yaml("format: 1\nedges: {e: {from: A, to: B, length: 1}}", "f")
    edge = replace(station.edges["e"], name=name, start=name, end=name + "'")
    station = replace(station, name=name, edges={name: edge}, buffer_stops=frozenset([name]), notes=(name,))
    assert meaning(written_and_read(station)) == meaning(station)


SCRAPS = [*"{}[]:,-&*!#'\"<>/=\t\n\0", "", "0", "-1", "1e9", "<<: ", "assumed ", "incoming", "switch", "connection"]


@pytest.mark.parametrize("path", [HALT, EVERYTHING], ids=lambda path: path.stem)
@SEEDED
@given(st.randoms(use_true_random=True))
def test_damage_never_gives_a_traceback(tmp_path_factory: pytest.TempPathFactory, path: Path, random):
    # Swapping whole values and lines keeps most files well-formed, and so reaches the deeper checks.
    pattern = random.choice([rb'(?<==)"[^"]*"|(?<=[:,] )[\w.]+', rb"\w+|\W", rb".*\n"])
    data = path.read_bytes()
    for _ in range(random.randint(1, 3)):
        parts = list(re.finditer(pattern, data))
        start, end = random.choice(parts).span()
        scrap = random.choice(
            [random.choice(parts)[0]] * 4 + [b"", random.choice(SCRAPS).encode(), random.randbytes(1)]
        )
        data = data[:start] + scrap + data[end:]
    file = tmp_path_factory.getbasetemp() / "damaged"
    file.write_bytes(data)
    try:
        station = load_station(file)
    except InputError as error:
        assert error.faults
        assert all(1 <= fault.location.line <= len(data.splitlines()) + 1 and fault.remedy for fault in error.faults)
    else:
        assert meaning(written_and_read(station)) == meaning(station)
