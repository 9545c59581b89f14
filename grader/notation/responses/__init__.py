"""Reads a response that is a value or a list of values, from among its working and its words."""

__all__ = ["chain", "labels", "prose", "quantity", "remarks", "response", "senses", "sequence", "substances"]
