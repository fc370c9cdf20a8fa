"""Fault trees: the model, Open-PSA MEF files, and their exact analysis."""
