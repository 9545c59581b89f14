"""Changing some cells of someone else's file, and nothing else in it."""

__all__ = ["text_file", "workbook_file"]
