"""Reads a response that is a formula, an equation or an interval."""
