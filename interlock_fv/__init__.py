"""Formal verification of railway interlocking logic and station data."""
