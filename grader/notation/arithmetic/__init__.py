"""Tree -> value and dimension, and the built-in functions."""

__all__ = ["dimensions", "evaluation", "functions"]
