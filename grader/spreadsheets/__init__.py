"""Workbooks and CSV files: read into sheets of cells, written, or changed in place."""
