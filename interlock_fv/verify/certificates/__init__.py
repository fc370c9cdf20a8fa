"""Certificates: a proof written out, so that a second solver can check it."""
