"""A conventional route interlocking that can be run, with a world and traffic for it."""
