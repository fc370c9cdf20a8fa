"""A damaged file of any format gives a verdict or a located message."""

import io
import re
import zipfile
from pathlib import Path
from random import Random

import openpyxl
import osmium
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlock_fv.formats import load_station
from interlock_fv.source.errors import InputError
from tests.formats.support import EXAMPLES, SAMPLES, meaning, written_and_read

TEXTS = {path.name: path for path in (*sorted(SAMPLES.glob("halt*")), SAMPLES / "everything.yaml")}
TEXTS |= {path.name: path for path in sorted(EXAMPLES.glob("line-table*.csv"))}
FORMATS = [*TEXTS, "pbf", "xlsx"]
SCRAPS = [*"{}[]:,;-&*!#'\"<>/=\t\n\0", "", "0", "-1", "1e9", "0.001", "<<: ", "assumed ", "null", "[]", "{}", '""']
SCRAPS += ['"0"', '"1"', '"-1"', '"1e11"', '"nan"', '"None"', '"\\ud800"', "incoming", "switch", "crossing", "駅"]
# Swapping whole values and lines keeps most files well-formed, and so reaches the deeper checks.
PATTERNS = [rb'(?<==)"[^"]*"|(?<=: )"[^"]*"|(?<=[:,] )[\w.]+|(?<=,)[\w.]+'] * 3 + [rb"\w+|\W", rb".*\n|.+"]


@pytest.fixture(scope="module")
def samples(tmp_path_factory: pytest.TempPathFactory) -> dict[str, bytes]:
    folder = tmp_path_factory.mktemp("samples")
    with osmium.SimpleWriter(osmium.io.File(str(folder / "pbf"), "pbf,pbf_compression=none")) as writer:
        for thing in osmium.FileProcessor(SAMPLES / "halt.osm"):
            writer.add(thing)
    book = openpyxl.Workbook()
    for line in TEXTS["line-table.csv"].read_text(encoding="utf-8").splitlines():
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(folder / "xlsx")
    return {name: TEXTS.get(name, folder / name).read_bytes() for name in FORMATS}


def damaged_text(data: bytes, random: Random) -> bytes:
    pattern = random.choice(PATTERNS)
    for _ in range(random.randint(1, 3)):
        if parts := list(re.finditer(pattern, data)):
            start, end = random.choice(parts).span()
            scraps = [random.choice(parts)[0]] * 5 + [b"", random.choice(SCRAPS).encode(), random.randbytes(1)]
            data = data[:start] + random.choice(scraps) + data[end:]
    return data


def damaged(name: str, data: bytes, random: Random) -> bytes:
    if random.random() < 0.05:
        return data[: random.randrange(len(data))]
    if name == "pbf":
        place = random.randrange(len(data))
        return data[:place] + random.randbytes(1) + data[place + 1 :]
    if name != "xlsx":
        return damaged_text(data, random)
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved, "w") as target:
        victim = random.choice([*sorted(source.namelist()), *["xl/worksheets/sheet1.xml"] * 20])
        for part in source.namelist():
            target.writestr(part, damaged_text(source.read(part), random) if part == victim else source.read(part))
    return saved.getvalue()


def check(file: Path, data: bytes, verifier=None) -> None:
    file.write_bytes(data)
    try:
        station = load_station(file)
    except InputError as error:
        assert error.faults
        last = 2**20 if data.startswith(b"PK") else len(data.splitlines()) + 1
        assert all(1 <= fault.location.line <= last and fault.remedy for fault in error.faults)
    else:
        assert meaning(written_and_read(station)) == meaning(station)
        if verifier:
            assert verifier.verify(station, allow_partial=True).verdict in ("proved", "violated", "unknown")


def campaign(name: str, data: bytes, file: Path, examples: int, verifier=None) -> None:
    @settings(derandomize=True, database=None, deadline=None, max_examples=examples)
    @given(st.randoms(use_true_random=True))
    def run(random: Random):
        check(file, damaged(name, data, random), verifier)

    run()


@pytest.mark.parametrize("name", FORMATS)
def test_damage_gives_a_station_or_a_located_message(samples: dict, tmp_path: Path, name: str):
    campaign(name, samples[name], tmp_path / "damaged", 20 if name == "xlsx" else 60)


@pytest.mark.parametrize("name", [name for name in FORMATS if name.startswith("halt")])
def test_what_survives_damage_gets_a_verdict(samples: dict, tmp_path: Path, verifier, name: str):
    campaign(name, samples[name], tmp_path / "damaged", 12, verifier)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", FORMATS)
def test_much_damage(samples: dict, tmp_path: Path, verifier, name: str):
    campaign(name, samples[name], tmp_path / "damaged", 4000)
    campaign(name, samples[name], tmp_path / "damaged", 200, verifier)
