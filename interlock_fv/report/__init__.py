"""Turns results into text and files. Reads results only."""
