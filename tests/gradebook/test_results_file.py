import json
from dataclasses import replace
from fractions import Fraction

import pytest

from grader.errors import GraderError
from grader.gradebook import read_results, results_json
from grader.marking.results import Mark, Results, Status, StepHeading, StudentResult
from grader.rubric.scale import Scale
from tests.gradebook.sample_results import STEPS, mark, results_of, small_class


def read_back(tmp_path, content):
    (tmp_path / "results.json").write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return read_results(tmp_path)


@pytest.mark.parametrize("bands", [None, (), (("Đạt", Fraction(10, 3)), ("Trượt", Fraction(0)))])
def test_results_come_back_whole(tmp_path, bands):
    results = replace(small_class("vi"), scale=Scale(Fraction(20), Fraction(1, 4), bands))
    first = results.students[0]
    item = mark(STEPS[0], Status.WRONG, "bad \udc80 text", label="φ", place="a.txt:1")
    rich = replace(first.marks[0], items=(item,), decided=True, comment="Good", value="đạt")
    results = replace(results, students=(replace(first, marks=(rich, *first.marks[1:])), *results.students[1:]))
    assert read_back(tmp_path, results_json(results)) == results


def test_six_sixths_still_make_one(tmp_path):
    sixth = Fraction(1, 6)
    steps = tuple(StepHeading(f"1.s{n}", "1", "", "s", "", sixth) for n in range(6))
    marks = tuple(Mark(step.step, Status.CORRECT, sixth, sixth) for step in steps)
    content = results_json(Results("", "en", "point", steps, (StudentResult("1", "", marks),)))
    assert json.loads(content)["students"][0]["total"] == 1
    assert read_back(tmp_path, content).students[0].total == Fraction(1)


def test_the_promised_fields_are_there_and_an_absent_student_has_no_total():
    data = json.loads(results_json(small_class()))
    assert (data["format"], data["title"], data["max_points"]) == (1, "Pad footing", 2)
    assert [student["total"] for student in data["students"]] == [2, 1, 0.75, None]
    promised = {"step", "status", "points", "max_points", "response", "value", "expected", "reason"}
    assert promised <= set(data["students"][1]["marks"][2])
    assert data["problems"] == [{"file": "scan.jpg", "message": "A photo."}]


def test_a_value_that_json_cannot_hold_is_null():
    marks = tuple(mark(step, Status.WRONG, value=float("nan"), expected=float("inf")) for step in STEPS)
    written = json.loads(results_json(results_of(StudentResult("1", "", marks))))["students"][0]["marks"][0]
    assert (written["value"], written["expected"]) == (None, None)


def test_a_file_with_only_the_promised_fields_is_read(tmp_path):
    marks = [{"step": "1.e_l", "status": "correct", "points": 0.1, "max_points": 0.5}]
    data = {"format": 1, "title": "T", "max_points": 0.5, "students": [{"id": "01", "total": 0.1, "marks": marks}]}
    results = read_back(tmp_path, data)
    assert (results.students[0].total, results.steps[0].question) == (Fraction(1, 10), "1")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data.update(format=2), "newer version"),
        (lambda data: data.update(students=7), "at: students"),
        (lambda data: data["students"][0].update(total=1), "has been edited"),
        (lambda data: data["students"][0]["marks"].pop(), "007: marks"),
        (lambda data: data["students"][0]["marks"][0].update(points="all"), "at: points"),
        (lambda data: data["students"][0]["marks"][0].update(points=float("nan")), "at: points"),
    ],
)
def test_a_changed_file_is_refused_with_the_place(tmp_path, change, message):
    change(data := json.loads(results_json(small_class())))
    with pytest.raises(GraderError, match=message):
        read_back(tmp_path, data)


@pytest.mark.parametrize("content", [b"", b"[]", b"{", b"PK\x03\x04\xff\xfe", pytest.param(b"[" * 100_000, id="deep")])
def test_another_kind_of_file_is_refused(tmp_path, content):
    with pytest.raises(GraderError, match="not the file expected"):
        read_back(tmp_path, content)
