"""`compare`: one response against one reference, with no rubric. A module for each of its kinds."""

__all__ = ["compare"]
