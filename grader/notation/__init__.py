"""Text -> expression tree -> value or LaTeX; numbers and units."""

__all__ = [
    "arithmetic",
    "errors",
    "formulas",
    "grammar",
    "limits",
    "mentions",
    "names",
    "numbers",
    "printing",
    "responses",
    "tree",
    "typography",
    "units",
]
