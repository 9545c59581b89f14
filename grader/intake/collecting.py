"""A folder, a zip, a class table or one paper -> a submission for each student."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from grader.errors import GraderError
from grader.files.found_files import OTHER_ARCHIVES, suffix_of
from grader.intake.assembling import assemble
from grader.intake.folders.file_names import name_files
from grader.intake.folders.walking import walk
from grader.intake.group_work import share_out
from grader.intake.leftovers.attachments import file_named_by
from grader.intake.model import Attempt, FileFate, FileProblem, Intake
from grader.intake.papers import OwnerClaim, Paper, PaperBatch
from grader.intake.reading import SUFFIXES, FileReader
from grader.lms import HEADINGS, INDEX_PAGES, download_of
from grader.roster import Person, Roster, read_roster
from grader.rubric.model import Rubric
from grader.spreadsheets.notices import as_notices, guessed
from grader.spreadsheets.reading import TABLE_SUFFIXES
from grader.wording import Message, first_messages, say

_LISTED = 20
_GROUPS_LISTED = 8


def collect(
    rubric: Rubric,
    source: Path,
    *,
    roster: Path | None = None,
    columns: Mapping[str, str] | None = None,
    attempt: Attempt = "latest",
    exclude: Collection[Path] = (),
) -> Intake:
    """A bad file is reported and the rest are read. Raises `GraderError` only where there is nobody to grade.

    `columns` maps a table's heading to a step, a question, ``id``, ``name``, ``class``, ``email``, ``variant`` or
    ``ignore``. `exclude` names files and folders inside `source` that are not submissions; the rubric and the roster
    never are.
    """
    class_list = read_roster(roster, HEADINGS) if roster else None
    reader = FileReader(rubric, columns or {})
    own_files = [*exclude, rubric.path, *([roster] if roster else [])]
    files: dict[str, PaperBatch] = {}
    for entry in walk(source, SUFFIXES, own_files):
        path = _distinct(entry.path, files)
        files[path] = reader.read(replace(entry, path=path))
    _ignore_indexes(files)
    papers = list(_with_named_files(_claimed(files, source, class_list), class_list))
    for problem in _class_archives(papers, source, class_list):
        files[problem.file] = PaperBatch(problems=(problem,))
    papers = [paper for paper in papers if files[paper.file].papers]
    if class_list:
        written = (text for paper in papers for text in (paper.claim.id, paper.claim.own_number, paper.stated.number))
        class_list = class_list.with_zeros_restored(written)
    shared = share_out(papers, class_list)
    intake = assemble(rubric, shared.papers, class_list, attempt)
    problems = [problem for contents in files.values() for problem in contents.problems]
    order = {path: index for index, path in enumerate(files)}
    problems = sorted([*problems, *shared.problems, *intake.problems], key=lambda problem: order[problem.file])
    if unused := reader.column_map.unused():
        raise GraderError(*unused)
    if not any(file.student or file.fate == "graded" for file in intake.files) or _is_broken_table(source, papers):
        raise GraderError(*_why_nothing(source, files, problems))
    notices = [*(class_list.notices if class_list else ()), *(n for each in files.values() for n in each.notices)]
    of_rubric = {file: guessed(encoding) for file, encoding in rubric.guessed_encodings.items()}
    notices += as_notices({**of_rubric, **{path: _reading_notes(contents) for path, contents in files.items()}})
    fates = {file.file: file for file in intake.files}
    return Intake(
        intake.submissions,
        tuple(problems),
        tuple(fates.get(path) or _fate(path, contents) for path, contents in files.items()),
        (*notices, *first_messages(shared.notices, _GROUPS_LISTED, "leftovers.more_groups"), *intake.notices),
    )


def _distinct(path: str, seen: Collection[str]) -> str:
    """On Linux, two files' names may differ only in how their accents are composed."""
    while path in seen:
        cut = len(path) - len(suffix_of(path))
        path = f"{path[:cut]} (2){path[cut:]}"
    return path


def _ignore_indexes(files: dict[str, PaperBatch]) -> None:
    """An LMS may list the download's files in a page beside them."""
    for path in [path for path in files if path.rpartition("/")[2] in INDEX_PAGES and not download_of(path)]:
        folder = path[: path.rfind("/") + 1]
        if any(other.startswith(folder) and download_of(other) for other in files):
            files[path] = PaperBatch(ignored=say("intake.not_work"))


def _claimed(files: dict[str, PaperBatch], source: Path, roster: Roster | None) -> list[Paper]:
    whole = [path for path, contents in files.items() if contents.papers]
    top = source.resolve().name if source.is_dir() or suffix_of(source.name) == ".zip" else ""
    named = name_files(whole, top)
    papers: list[Paper] = []
    for path in whole:
        (claim, sitting), found = named[path], files[path].papers
        rows = [paper for paper in found if not paper.supplement] or found
        if found[0].row and not _is_one_students(claim, rows, roster):
            papers += found
        else:
            papers.append(replace(_as_one_paper(rows), claim=_unglued(claim, roster), sitting=sitting))
    return papers


def _with_named_files(papers: Sequence[Paper], roster: Roster | None) -> Iterator[Paper]:
    """A file that rows of a table name is their students', unless its own name says whose it is."""
    naming: dict[str, list[Paper]] = {}
    for row in (paper for paper in papers if paper.row):
        for name in dict.fromkeys(filter(None, map(file_named_by, row.leftovers))):
            naming.setdefault(_base_name(name), []).append(row)
    namesakes = Counter(_base_name(paper.file) for paper in papers if not paper.row)
    for paper in papers:
        name, claim = _base_name(paper.file), paper.claim
        is_owned = claim.account or claim.firm or paper.stated.number or (roster and roster.with_id(claim.id))
        if paper.row or is_owned or name not in naming or namesakes[name] > 1:
            yield paper
        else:
            yield from (replace(paper, claim=row.claim, sitting=row.sitting) for row in naming[name])


def _base_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1].casefold()


def _unglued(claim: OwnerClaim, roster: Roster | None) -> OwnerClaim:
    """``mai_2601001501`` is the account 501, if the roster has 2601001 in that student's name or as their ID."""
    if not claim.glued or not claim.account or not roster or roster.with_identifier(*claim.account):
        return claim
    kind, digits = claim.account
    for cut in range(1, len(digits)):
        for person in roster.with_identifier(kind, digits[cut:]):
            if digits[:cut] in re.findall(r"\d+", f"{person.name} {person.number}"):
                return replace(claim, account=(kind, digits[cut:]), identifiers=((kind, digits[cut:]),))
    return claim


def _class_archives(papers: Sequence[Paper], source: Path, roster: Roster | None) -> Iterator[FileProblem]:
    """Archives that were not opened, and whose names do not show that each is one student's."""
    unopened = [paper for paper in papers if paper.unread and suffix_of(paper.file) in (*OTHER_ARCHIVES, ".zip")]
    shapes = {_shape(paper.claim.id) for paper in papers if not paper.unread}
    for paper in unopened:
        claim = paper.claim
        is_source = source.is_file() and suffix_of(source.name) != ".zip"
        # A roster settles later whose it is, and makes no student of a name that it lacks.
        named = roster or claim.account or claim.firm or _shape(claim.id) in shapes
        if is_source or not named:
            trouble = paper.unread if suffix_of(paper.file) == ".zip" else None
            yield FileProblem(paper.file, trouble or say("formats.archive_not_a_student", file=paper.file))


def _shape(student_id: str) -> str:
    """``s01`` and ``s17`` are alike, and ``K66A`` is not like them."""
    return re.sub(r"\d+", "0", re.sub(r"[^\d]+", "a", student_id))


def _reading_notes(contents: PaperBatch) -> list[Message]:
    return [*contents.reading_notes, *(note for paper in contents.papers for note in paper.reading_notes)]


def _is_one_students(claim: OwnerClaim, rows: Sequence[Paper], roster: Roster | None) -> bool:
    """A table that a student handed in must not be able to answer for the rest of the class."""
    listed = roster is not None and claim.firm and bool(roster.with_id(claim.id))
    return bool(claim.account) or listed or (claim.firm and len(rows) == 1)


def _as_one_paper(papers: Sequence[Paper]) -> Paper:
    first = papers[0]
    if not first.row:
        return first
    if len(papers) > 1:
        return Paper(first.file, unread=say("intake.table_from_student", file=first.file))
    stated = Person(first.claim.id if first.claim.firm else "", first.claim.name, variant=first.stated.variant)
    return replace(first, row="", stated=stated)


def _is_broken_table(source: Path, papers: Sequence[Paper]) -> bool:
    return suffix_of(source.name) in TABLE_SUFFIXES and source.is_file() and all(paper.unread for paper in papers)


def _why_nothing(source: Path, files: Mapping[str, PaperBatch], problems: Sequence[FileProblem]) -> list[Message]:
    reasons = [problem.message for problem in problems[:_LISTED]]
    if not reasons and source.is_file() and len(files) == 1:
        reasons = [contents.ignored for contents in files.values() if contents.ignored]
    return [*reasons, say("intake.nothing_to_grade", source=source)]


def _fate(path: str, contents: PaperBatch) -> FileFate:
    if contents.problems:
        return FileFate(path, "problem", detail=contents.problems[0].message)
    return FileFate(path, "ignored", detail=contents.ignored)
