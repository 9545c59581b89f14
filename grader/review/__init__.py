"""The instructor's decisions: asked for, read back, kept and applied."""

from grader.review.changes import TotalChange
from grader.review.papers import ReviewedPaper, Reviewer
from grader.review.questions import Remark
from grader.review.record import REVIEW_NAME
from grader.review.round import ReviewOutcome, ReviewRound
from grader.review.store import DECISIONS_NAME, DecisionStore

__all__ = [
    "DECISIONS_NAME",
    "REVIEW_NAME",
    "DecisionStore",
    "Remark",
    "ReviewOutcome",
    "ReviewRound",
    "ReviewedPaper",
    "Reviewer",
    "TotalChange",
]
