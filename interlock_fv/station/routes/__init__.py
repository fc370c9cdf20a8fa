"""What a control table means on the track, and how one is derived from it."""
