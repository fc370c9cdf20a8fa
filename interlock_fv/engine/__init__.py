"""Induction and bounded search. The only package that imports z3; knows no railways."""
