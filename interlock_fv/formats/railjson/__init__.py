"""Reads OSRD's RailJSON: `values` checks what is there, `nodes` joins the tracks, `reader` makes the station."""
