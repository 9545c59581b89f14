"""An existing key -> findings, or a draft rubric."""

from grader.audit.auditing import audit, open_key
from grader.audit.draft.drafting import draft_rubric

__all__ = ["audit", "draft_rubric", "open_key"]
