"""A hazard analysis for the terminal, as JSON, as a workbook and as a page."""
