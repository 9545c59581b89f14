"""Trees, names, numbers and units as plain text or LaTeX."""
