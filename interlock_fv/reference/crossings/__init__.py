"""Reference controllers for the shipped crossing logics, with track, timers and a monitor of their own."""
