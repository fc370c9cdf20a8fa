"""Drives the reference interlocking and its world with time, train dynamics and faults."""
