"""Signals, sections and control tables in files."""
