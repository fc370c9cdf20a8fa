"""Reads railML 3: `topology` finds the track, `junctions` what joins it, and `reader` makes the station."""
