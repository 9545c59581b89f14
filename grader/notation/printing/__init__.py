"""Trees, names, numbers and units as plain text or LaTeX."""

__all__ = ["as_typed", "latex", "plain", "points"]
