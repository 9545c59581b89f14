"""Judges an answer that is a formula or an equation in free symbols. ``judging`` is the way in."""

__all__ = ["judging", "quantities", "remarks", "unit_systems"]
