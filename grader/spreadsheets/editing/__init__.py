"""Changing some cells of someone else's file, and nothing else in it."""
