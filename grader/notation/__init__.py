"""Text -> expression tree -> value or LaTeX; numbers and units."""
