"""The `grade` pipeline: `grade` for Python, which writes nothing, and `run.run_grading` for the command."""

from grader.grading.pipeline import grade

__all__ = ["grade"]
