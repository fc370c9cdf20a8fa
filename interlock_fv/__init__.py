"""Formal verification of railway interlocking logic and station data. All but the names in `__all__` is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["Finding", "InputError", "PropertyResult", "StationResult", "Verdict", "load_station", "verify_station"]

if TYPE_CHECKING:
    from interlock_fv.api import (
        Finding,
        InputError,
        PropertyResult,
        StationResult,
        Verdict,
        load_station,
        verify_station,
    )
else:
    # Every command imports this module, and some need none of these names.
    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("interlock_fv.api"), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
