"""The `grade` pipeline: `grade` for Python, which writes nothing, and `run_grading` for the command."""

from grader.grading.pipeline import Job, grade
from grader.grading.run import run_grading
from grader.grading.summary import failures, summary
from grader.grading.variants import student_variant

__all__ = ["Job", "failures", "grade", "run_grading", "student_variant", "summary"]
