"""Reads a line table from a spreadsheet's cells: `tables` gives rows, `joins` track, and `reader` the station."""
