"""One reader for each file format, each returning a `Station`."""

from __future__ import annotations

import os

from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.source.files import read_text
from interlock_fv.station.model import Station


def load_station(path: str | os.PathLike[str]) -> Station:
    """Read a station file. Raises `InputError` with all of its faults."""
    file = os.fspath(path)
    return read_station_yaml(read_text(file), file)
