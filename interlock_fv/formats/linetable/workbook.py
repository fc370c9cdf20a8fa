"""Where `loading` finds the workbook reader."""

from interlock_fv.formats.spreadsheet.workbook import read_workbook

__all__ = ["read_workbook"]
