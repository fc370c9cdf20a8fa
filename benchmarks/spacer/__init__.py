"""Travel paths beside z3's Spacer, which is given the same spec on the same station as Horn clauses."""

from benchmarks.spacer.speed import section

__all__ = ["section"]
