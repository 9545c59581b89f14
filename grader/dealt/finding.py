"""Finds the records of what was dealt from a rubric, in the folders where `handout` is usually sent."""

import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from grader.dealt.record import RECORD_NAME, DealtRecord, read_record, record_path
from grader.errors import GraderError
from grader.rubric.model import Rubric
from grader.wording import say

_MOST_ENTRIES = 500
"""Of one folder. A course has far fewer, and a run from the home folder must not crawl the disk."""


def named_record(given: Path) -> DealtRecord:
    """The record that the user named: by its file, its folder, or the folder that `handout` wrote."""
    for path in (record_path(given), given / RECORD_NAME, given):
        if os.path.isfile(path):  # noqa: PTH113
            return read_record(path)
    raise GraderError(say("variants.no_record_there", file=given))


def find_records(rubric: Rubric, submissions: Path | None = None, near: Iterable[Path] = ()) -> list[DealtRecord]:
    """The records made from this rubric; failing that, those close by that may be from a copy of it."""
    source = submissions.resolve() if submissions else None
    beside = [path.resolve().parent for path in (rubric.path, *filter(None, [source]))]
    close = dict.fromkeys(_records_under([*beside, *filter(None, [source])], 2, source))
    further = [*(path.resolve().parent for path in near), Path.cwd()]
    # The folder above is often the home folder, so there only one that is named for handouts is looked into.
    above = [child for folder in beside for child in (folder.parent, *_children(folder.parent))]
    found = [
        *close,
        *_records_under(further, 2, source),
        *_records_under(above, 0, source),
        *_records_under([folder for folder in above if folder.name.lower().startswith("handout")], 1, source),
    ]
    records, damage = [], []
    for path in dict.fromkeys(found):
        try:
            records.append(read_record(path))
        except GraderError as error:
            damage += [error] if path in close else []
    if own := [record for record in records if record.is_of(rubric)]:
        return own
    if damage and rubric.variants:
        raise damage[0]
    return [record for record in records if record.path in close and record.resembles(rubric)]


def instructor_folders(submissions: Path) -> list[Path]:
    """Those inside a folder of submissions, whose table of all answers would pass for a class with full marks."""
    return [path.parent for path in _records_under([submissions], 2, None)]


def _records_under(folders: Iterable[Path], depth: int, submissions: Path | None) -> Iterator[Path]:
    for folder in dict.fromkeys(folders):
        if os.path.isfile(path := record_path(folder)):  # noqa: PTH113 - Path.is_file raises where access is denied
            yield path
        # A record among the students' own files is not to be believed.
        if depth and not (submissions and folder.is_relative_to(submissions)):
            yield from _records_under(_children(folder), depth - 1, submissions)


def _children(folder: Path) -> list[Path]:
    try:
        with os.scandir(folder) as entries:
            listed = itertools.islice(entries, _MOST_ENTRIES)
            return sorted(Path(e.path) for e in listed if e.name[0] != "." and e.is_dir(follow_symlinks=False))
    except OSError:
        return []
