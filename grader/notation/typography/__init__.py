"""Takes the typography off a text (Unicode variants, LaTeX's spacing and fonts), keeping every position."""

__all__ = ["source", "tex"]
