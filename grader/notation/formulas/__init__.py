"""Reads a response that is a formula, an equation or an interval."""

__all__ = ["intervals", "reading", "unknown_functions", "words"]
