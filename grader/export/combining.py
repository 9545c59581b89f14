"""The results of one assessment, or of several with their weights -> one mark for each student."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from grader.errors import GraderError
from grader.export.matching import pair, person_of, students_notice
from grader.export.model import Assessment, MarkList, StudentMark
from grader.gradebook import read_results
from grader.lms import NUMBERED_BY_ASSIGNMENT
from grader.marking.results import StudentResult
from grader.notation.numbers.patterns import exact_number
from grader.notation.printing.points import points_text
from grader.roster import Person, in_list_order
from grader.spreadsheets.writing import number_text
from grader.vocabulary.folding import tidy
from grader.wording import Message, say, word

_Student = tuple[Person, list[StudentResult | None]]


def read_assessments(files: Sequence[Path], weights: Sequence[str]) -> tuple[Assessment, ...]:
    """From results files, with their weights as typed. Without any, the weights are equal."""
    shares = _shares(weights, len(files))
    every = [read_results(file) for file in files]
    for index, file in enumerate(files):
        if any(file.samefile(earlier) for earlier in files[:index]):
            raise GraderError(say("export.given_twice", file=file))
    titles = [tidy(results.title) or file.resolve().parent.name for results, file in zip(every, files, strict=True)]
    return tuple(
        Assessment(title if titles.count(title) == 1 else f"{title} ({number})", results, share)
        for number, (title, results, share) in enumerate(zip(titles, every, shares, strict=True), 1)
    )


def _shares(weights: Sequence[str], count: int) -> list[Fraction]:
    if not weights:
        return [Fraction(1, count)] * count
    numbers = []
    for weight in weights:
        if not (number := exact_number(weight.strip().removesuffix("%"))):
            raise GraderError(say("export.bad_weight", weight=weight))
        numbers.append(number)
    if len(numbers) != count:
        raise GraderError(say("export.weight_count", weights=len(numbers), results=count))
    total = sum(numbers, Fraction(0))
    if any("%" in weight for weight in weights) and total != 100:
        raise GraderError(say("export.weights_not_whole", total=number_text(total)))
    return [number / total for number in numbers]


def combine(assessments: Sequence[Assessment], *, absent_as_zero: bool) -> tuple[MarkList, list[Message]]:
    """One mark for each student, and notices of the weights and of everyone who has none."""
    students, notices = _joined(assessments)
    entries = []
    for person, papers in students:
        student_id = person.number or next(paper.id for paper in papers if paper)
        entries.append(StudentMark(student_id, person, tuple(papers), _share(assessments, papers, absent_as_zero)))
    first = assessments[0]
    language = first.results.language
    title = first.title if len(assessments) == 1 else word(language, "export.combined_title")
    marks = MarkList(title, tuple(assessments), tuple(in_list_order(entries, language)))
    return marks, [*_weighting(marks), *notices, *_gaps(marks, absent_as_zero)]


def weight_text(assessment: Assessment, decimal: str) -> str:
    return f"{points_text(assessment.weight * 100, decimal, 2)}%"


def _joined(assessments: Sequence[Assessment]) -> tuple[list[_Student], list[Message]]:
    students: list[_Student] = []
    notices: list[Message] = []
    for index, assessment in enumerate(assessments):
        papers = assessment.results.students
        people = [person_of(paper) for paper in papers]
        known = [_lasting(person) for person, _ in students]
        pairing = pair([_lasting(person) for person in people], [assessment.title] * len(people), known)
        notices += pairing.notices
        for place, (person, paper) in enumerate(zip(people, papers, strict=True)):
            if (found := pairing.pairs.get(place)) is None:
                found = len(students)
                students.append((person, [None] * len(assessments)))
            earlier, own = students[found]
            own[index] = paper
            students[found] = (_merged(earlier, person), own)
    return students, notices


def _lasting(person: Person) -> Person:
    """The person without the numbers that an LMS gives anew for each assignment."""
    return replace(
        person, identifiers=tuple(known for known in person.identifiers if known[0] not in NUMBERED_BY_ASSIGNMENT)
    )


def _merged(earlier: Person, later: Person) -> Person:
    # Of two participant numbers both are kept, since the worksheet may be of either assignment.
    identifiers = tuple(dict.fromkeys((*later.identifiers, *earlier.identifiers)))
    name = earlier.name if " " in earlier.name else later.name or earlier.name
    return Person(earlier.number or later.number, name, earlier.group or later.group, identifiers=identifiers)


def _share(
    assessments: Sequence[Assessment], papers: Sequence[StudentResult | None], absent_as_zero: bool
) -> Fraction | None:
    total = Fraction(0)
    for assessment, paper in zip(assessments, papers, strict=True):
        # Someone whom the results do not list may be in them under another ID, so is never given 0.
        if paper is None or (paper.absent and not absent_as_zero):
            return None
        if len(assessments) == 1:
            return assessment.share(paper)
        # The marks as announced, rounded, so that a student can check the sum by hand.
        total += assessment.weight * assessment.mark(paper) / assessment.results.scale.out_of
    return total


def _weighting(marks: MarkList) -> list[Message]:
    if len(marks.assessments) == 1:
        return []
    parts = "; ".join(
        f"{assessment.title} {weight_text(assessment, marks.decimal)}" for assessment in marks.assessments
    )
    notices = [say("export.weights", weights=parts)]
    if any(assessment.results.scale != marks.scale for assessment in marks.assessments):
        notices.append(say("export.scales_differ", title=marks.assessments[0].title))
    return notices


def _gaps(marks: MarkList, absent_as_zero: bool) -> list[Message]:
    notices = []
    for index, assessment in enumerate(marks.assessments):
        title = assessment.title
        absent = [entry for entry in marks.entries if (p := entry.papers[index]) and p.absent]
        missing = [entry.person for entry in marks.entries if entry.papers[index] is None]
        absence = say("export.absent_zero", title=title) if absent_as_zero else say("export.absent", title=title)
        notices += students_notice(absence, absent) + students_notice(say("export.missing", title=title), missing)
        if assessment.results.problems:
            notices.append(say("export.problems", title=title, count=len(assessment.results.problems)))
    return notices
