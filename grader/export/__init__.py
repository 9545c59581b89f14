"""Marks -> the file that a registrar or an LMS takes. `exporting.export` does the whole job."""
