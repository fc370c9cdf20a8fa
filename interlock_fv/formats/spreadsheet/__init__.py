"""Gives the cells of a CSV file or an xlsx workbook, whatever table they hold."""
