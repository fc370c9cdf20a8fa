"""A station as plain data: track, junctions, zones and where each value was written."""
