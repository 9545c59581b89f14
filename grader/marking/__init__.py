"""Rubric + submission -> marks. Pure: nothing here touches a file."""

__all__ = [
    "acceptance",
    "calculation",
    "checks",
    "comparing",
    "computations",
    "formulas",
    "judgement",
    "leftovers",
    "marks",
    "numbers",
    "printed_digits",
    "questions",
    "remarks",
    "results",
    "routes",
    "rule",
    "student",
    "submission",
    "working",
]
