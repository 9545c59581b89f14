"""Marks -> the file that a registrar or an LMS takes. `exporting.export` does the whole job."""

FORMATS = {
    "xlsx": "plain_xlsx",
    "csv": "plain_csv",
    "moodle": "moodle",
    "moodle-worksheet": "moodle_worksheet",
    "moodle-feedback": "moodle_feedback",
    "canvas": "canvas",
    "blackboard": "blackboard",
    "brightspace": "brightspace",
}
"""Each with its module here, whose `write(marks, wishes)` returns an `Export`. Only the one in use is loaded."""
