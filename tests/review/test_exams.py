"""Decisions are tied to their exam and to the content of the paper."""

import shutil
import zipfile

import pytest

from tests.grading.course import HEDGED, MANUAL, PAIR, RIGHT, RUBRIC, Course

TITLED = RUBRIC + MANUAL
UNTITLED = TITLED.replace("title: Pad footing\n", "")


def scanned(folder, rubric, page):
    course = Course(folder, rubric)
    course.scan(s01=f"{page} of s01", s02=f"{page} of s02")
    return course


def decide(course, points, reading):
    course.mark_by_hand(s01=points)
    course.override("s02", "1.W", reading=reading)


def keep_all(course, **entries):
    with course.editing("Stale") as table:
        for row in table.rows:
            table.put(row, {"action": "Keep", **entries})
    return course.grade()


@pytest.mark.parametrize("pages", [("midterm", "final"), ("same", "same")])
@pytest.mark.parametrize(
    "rubrics",
    [
        (TITLED, TITLED.replace("Pad footing", "Final")),
        (UNTITLED, UNTITLED.replace("600", "900")),
        (UNTITLED, UNTITLED),
    ],
)
def test_two_exams_in_one_folder_neither_share_nor_erase_decisions(tmp_path, rubrics, pages):
    first, second = (scanned(tmp_path / name, *made) for name, *made in zip("ab", rubrics, pages, strict=True))
    second.out = first.out
    first.grade()
    decide(first, 1, "4")
    assert "also holds decisions made for" in second.grade()
    assert second.totals == {"s01": 0, "s02": 0}
    decide(second, 0.5, "5")
    for _ in range(2):
        first.grade()
        assert (first.totals, first.rows("Stale")) == ({"s01": 1, "s02": 1}, [])
        second.grade()
        assert (second.totals, second.rows("Stale")) == ({"s01": 0.5, "s02": 0}, [])


def test_an_exam_written_over_the_files_of_another_leaves_its_decisions_intact(tmp_path):
    course = scanned(tmp_path, UNTITLED, "midterm")
    course.grade()
    decide(course, 1, "4")
    course.change_rubric("600", "900")
    course.scan(s01="final of s01", s02="final of s02")
    course.grade()
    assert course.totals == {"s01": 0, "s02": 0}
    course.mark_by_hand(s01=0.5)
    with course.editing("Stale") as table:
        table.fill("s02", action="Discard")
    course.grade()
    assert course.rows("Stale") == []
    course.change_rubric("900", "600")
    course.scan(s01="midterm of s01", s02="midterm of s02")
    course.grade()
    assert course.totals == {"s01": 1, "s02": 1}


def test_a_few_equal_papers_from_another_folder_do_not_make_an_edited_rubric_the_same_exam(tmp_path):
    course = scanned(tmp_path, UNTITLED, "page")
    course.grade()
    decide(course, 1, "4")
    course.papers = shutil.copytree(course.papers, tmp_path / "final")
    course.change_rubric("600", "900")
    course.grade()
    assert (course.totals, len(course.rows("Stale"))) == ({"s01": 0, "s02": 0}, 2)


def retitled(course):
    course.change_rubric("format: 1", "format: 1\ntitle: Midterm")


def moved_and_edited(course):
    (course.folder / "keys").mkdir()
    course.rubric = course.rubric.rename(course.folder / "keys" / "midterm.yaml")
    course.change_rubric("600", "900")


def downloaded_again(course):
    with zipfile.ZipFile(archive := course.folder / "again.zip", "w") as packed:
        for paper in course.papers.iterdir():
            packed.write(paper, f"class/{paper.stem}.jpeg")
    course.papers = archive


def whole_course_moved(course):
    folder = shutil.move(course.folder, course.folder.with_name("elsewhere"))
    course.rubric, course.papers, course.out = folder / "exam.yaml", folder / "papers", folder / "results"


@pytest.mark.parametrize("change", [retitled, moved_and_edited, downloaded_again, whole_course_moved])
def test_the_same_exam_keeps_its_decisions(tmp_path, change):
    course = scanned(tmp_path / "course", UNTITLED, "page")
    course.grade()
    decide(course, 1, "4")
    change(course)
    assert "Stale" not in course.grade()
    assert course.totals == {"s01": 1, "s02": 1}


def test_where_it_may_be_another_exam_the_decisions_are_offered(tmp_path):
    course = scanned(tmp_path, TITLED, "page")
    course.grade()
    decide(course, 1, "4")
    course.change_rubric("Pad footing", "Final")
    course.change_rubric("600", "900")
    course.grade()
    assert course.totals == {"s01": 0, "s02": 0}
    assert all("made for “Pad footing”" in row["What changed"] for row in course.rows("Stale"))
    keep_all(course)
    assert (course.totals, course.rows("Stale")) == ({"s01": 1, "s02": 1}, [])


def test_a_replaced_scan_makes_its_marks_and_readings_stale_but_not_those_on_typed_responses(tmp_path):
    course = scanned(tmp_path, TITLED, "page")
    course.hand_in(s01="W = 4 or 5")
    course.grade()
    decide(course, 1, "4")
    course.decide("4 or 5", points=0.5)
    with course.editing("To review") as table:
        table.put(next(row for row in table.rows if row["Students"].value == "s02"), {"reading": "6"})
    course.grade()
    assert course.totals == {"s01": 1.5, "s02": 2}
    course.scan(s01="another page", s02="yet another")
    course.grade()
    assert (course.totals, len(course.rows("Stale"))) == ({"s01": 0.5, "s02": 0}, 3)
    keep_all(course)
    assert (course.totals, course.rows("Stale")) == ({"s01": 1.5, "s02": 2}, [])


def test_rewritten_prose_makes_a_manual_mark_stale_and_another_students_row_does_not(tmp_path):
    course = Course(tmp_path, TITLED)
    course.hand_in(s01=RIGHT + "The footing is safe.")
    (table := course.papers / "class.csv").write_text("id,1.A,1.p\ns02,6,100\ns03,6,100\n")
    course.grade()
    course.mark_by_hand(s01=1, s02=1)
    course.hand_in(s01=RIGHT + "The footing must be widened.")
    table.write_text("id,1.A,1.p\ns03,5,120\ns02,6,100\n")
    course.grade()
    assert [row["Student ID"] for row in course.rows("Stale")] == ["s01"]


@pytest.mark.parametrize(
    ("old", "new", "decided", "now"),
    [
        ("name: W", "name: W_x, aliases: [W]", "1.W", "1.W_x"),
        ("name: W", "name: Z", "1.W", "1.Z"),
        ("name: sketch", "name: drawing", "2.sketch", "2.drawing"),
        ("id: 2", "id: 5", "2.sketch", "5.sketch"),
        ("name: corner", "name: vertex", "3.corner", "3.vertex"),
        ("id: 3", "id: 4", "3.y", "4.y"),
    ],
)
def test_keep_carries_a_decision_to_the_steps_new_name(tmp_path, old, new, decided, now):
    course = Course(tmp_path, TITLED + PAIR)
    course.hand_in(s01=HEDGED + "x = 20\ny = 31")
    course.grade()
    course.override("s01", decided, points=0.125)
    course.change_rubric(old, new)
    course.grade()
    assert [row["Keep for step"] for row in course.rows("Stale")] == [now]
    keep_all(course)
    marks = [mark for step in course.results["students"][0]["marks"] for mark in (step, *step.get("items", ()))]
    assert ([mark["step"] for mark in marks if mark["points"] == 0.125], course.rows("Stale")) == ([now], [])


def test_keep_asks_for_the_step_where_none_fits(tmp_path):
    course = Course(tmp_path)
    course.hand_in(s01=HEDGED)
    course.grade()
    course.decide("4 or 5", points=0.5)
    course.change_rubric("name: W, text: Modulus, formula: b*l^2*2/9", "name: V, formula: b*l^2")
    course.grade()
    assert "could not be kept, as the rubric has no such step" in keep_all(course)
    keep_all(course, keep="V")
    assert course.mark("s01", "1.V")["points"] == 0.5
