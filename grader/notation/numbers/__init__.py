"""Numbers: what one looks like, what its digits can mean, how it is rounded, and how near is near enough."""

__all__ = ["literals", "lookalikes", "patterns", "rounding", "tolerance"]
