"""Reads railML 2 infrastructure: `elements` finds the tracks, `layout` joins them, `reader` makes the station."""
