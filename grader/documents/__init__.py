"""A file of writing -> numbered lines. Only the bytes given are read: no document can lead to another file."""

from grader.documents.counters import counter
from grader.documents.model import OBJECT, Document, Hidden, Line
from grader.documents.reading import SUFFIXES, read_document

__all__ = ["OBJECT", "SUFFIXES", "Document", "Hidden", "Line", "counter", "read_document"]
