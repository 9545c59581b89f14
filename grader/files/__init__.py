"""Reading and writing files safely, whatever they hold."""

__all__ = [
    "decoding",
    "delimited",
    "font_conversion",
    "font_encodings",
    "found_files",
    "limits",
    "locking",
    "stored",
    "syllables",
    "unpacking",
    "writing",
]
