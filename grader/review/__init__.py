"""The instructor's decisions: asked for, read back, kept and applied."""
