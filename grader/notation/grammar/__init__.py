"""Text -> tree. ``parser`` is the way in, and the other modules are its parts."""

__all__ = ["calls", "cursor", "parser"]
