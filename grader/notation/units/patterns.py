"""What a few everyday units look like, for callers that pass over a quantity in a sentence without reading it."""

AREA_UNIT = r"[cm]?m\s*\^?\s*[2²]"
STRUCTURAL_UNIT = r"(?:[km]?(?:pa|n)\S{0,4}|[cm]?m\d?|t|%)"
"""A force, a stress, a moment, a length or a percentage, in lower case."""
