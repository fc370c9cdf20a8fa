"""The public names. The functions import what they need when called, so that importing them stays quick."""

from __future__ import annotations

import os

from interlock_fv.results import Finding, PropertyResult, StationResult, Verdict
from interlock_fv.source.errors import InputError
from interlock_fv.station.model import Station
from interlock_fv.verify import DEFAULT_TIMEOUT

__all__ = ["Finding", "InputError", "PropertyResult", "StationResult", "Verdict", "load_station", "verify_station"]


def load_station(path: str | os.PathLike[str]) -> Station:
    """Read a station file, or any layout that `import` reads. Raises `InputError` with all of its faults."""
    from interlock_fv import formats

    return formats.load_station(path)


def verify_station(
    station: Station,
    *,
    spec: str | os.PathLike[str] | None = None,
    bounded: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    allow_partial: bool = False,
) -> StationResult:
    """Prove the station safe or find its accidents. The options are those of the `verify` command.

    Raises `InputError` if the spec cannot be used, and `ValueError` unless `bounded` and `timeout` are above 0.
    """
    from interlock_fv.verify.verifier import Verifier

    if not timeout > 0 or (bounded is not None and bounded < 1):
        raise ValueError("bounded and timeout must be above 0")
    return Verifier(None if spec is None else os.fspath(spec)).verify(station, bounded, timeout, allow_partial)
