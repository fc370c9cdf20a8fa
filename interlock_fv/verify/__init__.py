"""Binds a station to a spec, and turns the answers of the engine into findings."""

DEFAULT_SPEC = "travel-path"
ROUTE_SPEC = "route"  # for a station with a control table
DEFAULT_TIMEOUT = 120.0
