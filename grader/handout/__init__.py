"""What each student is handed, and what the instructor keeps of it."""

from grader.handout.leaks import leaks
from grader.handout.run import hand_out

__all__ = ["hand_out", "leaks"]
