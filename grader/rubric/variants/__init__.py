"""Each student's own numbers: a table of numbered sets, or inputs drawn from the student's ID."""

__all__ = ["checking", "dealing", "names"]
