"""One reader for each file format, each returning a `Station`."""

from __future__ import annotations

from interlock_fv.formats.loading import load_station
from interlock_fv.formats.yaml_writer import station_to_yaml

__all__ = ["load_station", "station_to_yaml"]
