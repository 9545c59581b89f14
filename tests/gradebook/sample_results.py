"""A small synthetic class, built by hand so that reports are tested apart from marking."""

from fractions import Fraction

from grader.marking.results import FileRecord, Mark, Problem, Results, Status, StepHeading, StudentResult

STEPS = (
    StepHeading("1.A", "1", "a", "A", "Area", Fraction(1, 2)),
    StepHeading("1.p", "1", "b", "p", "Pressure", Fraction(1)),
    StepHeading("2.M", "2", "", "M", "Moment", Fraction(1, 2)),
)
SHARES = {Status.CORRECT: 1, Status.FOLLOW_THROUGH: 1, Status.PARTIAL: Fraction(1, 2)}


def mark(step, status, response="3", **fields):
    value = float(response) if response.replace(".", "").isdigit() else None
    fields = {"value": value, "expected": 3.0, "reason": "Because.", "reading": response, "reference": "3 m"} | fields
    return Mark(step.step, status, step.max_points * SHARES.get(status, 0), step.max_points, response, **fields)


def student(student_id, *statuses, name="", responses=("3", "3", "3"), **fields):
    marks = tuple(mark(*parts) for parts in zip(STEPS, map(Status, statuses), responses, strict=False))
    return StudentResult(student_id, name, marks, **fields)


def results_of(*students, language="en", **fields):
    return Results("Pad footing", language, "comma" if language == "vi" else "point", STEPS, students, **fields)


def small_class(language="en"):
    return results_of(
        student("007", "correct", "correct", "correct", name="Lê Văn Đạt", group="K66", notes=("Came late.",)),
        student("008", "wrong", "follow_through", "blank", name="Trần Thị An", responses=("4", "5", "")),
        student("009", "correct", "review", "partial", name="Võ Dũng", responses=("3", "12 or 15", "6")),
        student("010", name="Hồ Ánh", absent=True, identifiers=(("email", "anh@example.edu"),)),
        language=language,
        problems=(Problem("scan.jpg", "A photo."),),
        files=(FileRecord("007.txt", "graded", "007"), FileRecord("scan.jpg", "problem", detail="A photo.")),
    )
