"""An audited key -> the draft of a rubric."""
