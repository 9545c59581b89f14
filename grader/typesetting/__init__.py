"""How values and their working are shown: as lines of text and formulas, in Typst, and as Excel formulas.

Kinds of step print themselves with these, and keys and handouts are made of them.
"""

__all__ = [
    "breaking",
    "excel_rules",
    "excel_terms",
    "excel_workings",
    "lookup_tables",
    "mathml",
    "model",
    "prose",
    "rule",
    "signs",
    "substitution",
    "symbols",
    "typst_source",
    "values",
    "working",
]
