"""Text -> tree. ``parser`` is the way in, and the other modules are its parts."""
