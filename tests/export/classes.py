"""Synthetic classes, on an exam of one step that is worth 20 points."""

import csv
from fractions import Fraction
from pathlib import Path

from grader.gradebook import results_json
from grader.marking.results import Mark, Results, Status, StepHeading, StudentResult

STEP = StepHeading("1.p", "1", "", "p", "Pressure", Fraction(20))


def student(student_id, name, points, status=Status.PARTIAL, **identifiers):
    """Absent where `points` is None."""
    marks = () if points is None else (Mark("1.p", status, Fraction(points), STEP.max_points),)
    return StudentResult(student_id, name, marks, identifiers=tuple(identifiers.items()), absent=points is None)


MAI = student("0231045", "Trần Thị Mai", "16.9", moodle="4711", canvas="5012", username="ttmai")  # 8.45, so 8.5
DAT = student("0231046", "Lê Văn Đạt", "0", moodle="4712", canvas="5013", username="lvdat")
ANH = student("0231047", "Hồ Ánh", None)


def save(*students, folder="results", title="Midterm", language="en", **fields):
    decimal = "comma" if language == "vi" else "point"
    results = Results(title, language, decimal, (STEP,), students or (MAI, DAT, ANH), **fields)
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "results.json").write_bytes(results_json(results))


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def fill(export, content, *arguments, to="csv", code=0):
    """What became of a text file, and what was printed."""
    data = content.encode() if isinstance(content, str) else content
    Path("list.csv").write_bytes(data)
    said = export("results", "--to", to, "--into", "list.csv", *arguments, code=code)
    assert Path("list.csv").read_bytes() == data
    if code:
        assert not Path("results/list-filled.csv").exists()
        return None, said
    filled = Path("results/list-filled.csv").read_bytes()
    return (filled.decode() if isinstance(content, str) else filled), said
