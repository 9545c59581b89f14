"""Marks -> score sheets, the gradebook and results.json."""

from grader.gradebook.class_workbook import GRADEBOOK_NAME, gradebook
from grader.gradebook.results_file import RESULTS_NAME, read_results, results_json
from grader.gradebook.score_sheet import STAMP, score_sheet, status_word
from grader.gradebook.statistics_sheets import scaled_format
from grader.gradebook.status_styles import POINTS, SMALL, STATUS_STYLES
from grader.gradebook.step_statistics import agreements, step_statistics

__all__ = [
    "GRADEBOOK_NAME",
    "POINTS",
    "RESULTS_NAME",
    "SMALL",
    "STAMP",
    "STATUS_STYLES",
    "agreements",
    "gradebook",
    "read_results",
    "results_json",
    "scaled_format",
    "score_sheet",
    "status_word",
    "step_statistics",
]
