"""Binds a station to a spec, and turns the answers of the engine into findings."""

DEFAULT_SPEC = "travel-path"
DEFAULT_TIMEOUT = 120.0
