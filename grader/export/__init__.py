"""Marks -> the file that a registrar or an LMS takes. `exporting.export` does the whole job."""

from grader.export.exporting import export

__all__ = ["export"]
