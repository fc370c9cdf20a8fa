"""Reads a line table: `delimited` and `workbook` give cells, `tables` rows, `joins` track, and `reader` the station."""
