"""One reader for each file format, each returning a `Station`."""

from __future__ import annotations

import os
import re

from interlock_fv.formats.yaml_reader import read_station_yaml
from interlock_fv.formats.yaml_writer import station_to_yaml
from interlock_fv.source.collector import collector_paused
from interlock_fv.source.files import read_text
from interlock_fv.station.model import Station

__all__ = ["load_station", "station_to_yaml"]

_XML = re.compile(r"\s*<(?!<)")  # `<<` is YAML's merge key


def load_station(path: str | os.PathLike[str]) -> Station:
    """Read a station file or a railML 2 file, told apart by content. Raises `InputError` with all of its faults."""
    file = os.fspath(path)
    text = read_text(file)
    with collector_paused():
        if not _XML.match(text):
            return read_station_yaml(text, file)
        from interlock_fv.formats.xml_formats import read_station_xml  # most runs need none of it

        return read_station_xml(text, file)
