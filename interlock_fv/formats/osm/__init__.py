"""Reads OpenStreetMap: a source gives an `extract`, `graph` joins its ways, and `reader` makes the station."""
