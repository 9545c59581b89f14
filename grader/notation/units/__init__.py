"""Units: their dimensions and sizes, their names, and how one is read from text."""

__all__ = ["model", "patterns", "spelling", "words"]
