"""The record of the numbers that each student was dealt."""

from grader.dealt.drift import Drift, refusal
from grader.dealt.finding import find_records, instructor_folders, named_record
from grader.dealt.record import (
    INSTRUCTOR_FOLDER,
    DealtData,
    DealtRecord,
    read_record,
    record_json,
    record_path,
    texts_of,
)

__all__ = [
    "INSTRUCTOR_FOLDER",
    "DealtData",
    "DealtRecord",
    "Drift",
    "find_records",
    "instructor_folders",
    "named_record",
    "read_record",
    "record_json",
    "record_path",
    "refusal",
    "texts_of",
]
