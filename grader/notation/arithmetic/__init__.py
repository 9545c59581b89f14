"""Tree -> value and dimension, and the built-in functions."""
