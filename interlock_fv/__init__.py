"""Formal verification of railway interlocking logic and station data. All but the names in `__all__` is internal."""

from interlock_fv.api import load_station, verify_station
from interlock_fv.results import Finding, PropertyResult, StationResult, Verdict
from interlock_fv.source.errors import InputError

__all__ = ["Finding", "InputError", "PropertyResult", "StationResult", "Verdict", "load_station", "verify_station"]
