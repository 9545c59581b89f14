"""Marks -> score sheets, the gradebook and results.json."""
