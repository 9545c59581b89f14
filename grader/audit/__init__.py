"""An existing key -> findings, or a draft rubric."""
