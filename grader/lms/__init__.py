"""What we know of each learning management system: a module for each, registered in `systems`."""

from grader.lms.model import Download, Receipt
from grader.lms.moments import column_moments
from grader.lms.quiz_exports import (
    answer_number,
    cloze_parts,
    is_quiz_points,
    question_number,
    question_title,
    split_listed_files,
    unpacked,
    with_questions_across,
    without_markup,
)
from grader.lms.systems import (
    HEADINGS,
    INDEX_PAGES,
    LMS_ID_PREFIXES,
    NUMBERED_BY_ASSIGNMENT,
    SHARED_WITH_GROUPS,
    UPLOADS,
    download_of,
)
from grader.lms.uploads import FeedbackUpload, MarkColumn, NewUpload, UploadContents, UploadLayout, UploadRow

__all__ = [
    "HEADINGS",
    "INDEX_PAGES",
    "LMS_ID_PREFIXES",
    "NUMBERED_BY_ASSIGNMENT",
    "SHARED_WITH_GROUPS",
    "UPLOADS",
    "Download",
    "FeedbackUpload",
    "MarkColumn",
    "NewUpload",
    "Receipt",
    "UploadContents",
    "UploadLayout",
    "UploadRow",
    "answer_number",
    "cloze_parts",
    "column_moments",
    "download_of",
    "is_quiz_points",
    "question_number",
    "question_title",
    "split_listed_files",
    "unpacked",
    "with_questions_across",
    "without_markup",
]
