"""Several copies of review.xlsx: each edited cell counts once, and a disagreement goes to the instructor."""

import json
import shutil
import subprocess

import openpyxl
import pytest

from tests.grading.course import HEDGED, MANUAL, PAIR, RIGHT, RUBRIC, Course

ALL_CLEAR = "Nothing needs your attention"


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path / "course", RUBRIC + MANUAL)
    course.hand_in(s01=HEDGED, s02=HEDGED, s03=RIGHT)
    course.grade()
    return course


def points(course, step="2.sketch"):
    return [course.mark(student, step)["points"] for student in ("s01", "s02", "s03")]


def in_place(course, copy):
    shutil.copy(copy, course.review)
    return course.grade()


def beside(course, copy):
    shutil.copy(copy, course.out / copy.name)
    return course.grade()


def by_flag(course, copy):
    return course.grade("--review", copy)


each_way = pytest.mark.parametrize("hand_in", [in_place, beside, by_flag])


@each_way
def test_a_comment_in_an_older_copy_leaves_the_points_and_readings_stored_since(course, hand_in):
    old = course.copy_review("old.xlsx")
    course.decide("4 or 5", points=0.5, reading="5")
    course.mark_by_hand(s03=1)
    course.grade()
    course.decide("4 or 5", old, comment="One answer.")
    with course.editing("Manual steps", old) as table:
        table.fill("s03", comment="Neat.")
    hand_in(course, old)
    assert [course.mark("s01", "1.W")[name] for name in ("points", "value", "comment")] == [0.5, 5, "One answer."]
    assert [course.mark("s03", "2.sketch")[name] for name in ("points", "comment")] == [1, "Neat."]


@each_way
@pytest.mark.parametrize("correction", [1, None])
def test_a_copy_handed_in_again_brings_only_its_further_edits(course, hand_in, correction):
    copy = course.copy_review("Lan.xlsx")
    course.mark_by_hand(copy, s01=0.5)
    hand_in(course, copy)
    course.mark_by_hand(s01=correction)
    course.grade()
    hand_in(course, copy)
    course.mark_by_hand(copy, s02=0.25)
    hand_in(course, copy)
    assert (points(course), course.rows("Conflicts")) == ([correction or 0, 0.25, 0], [])


def settle(course, action):
    with course.editing("Conflicts") as table:
        for row in table.rows:
            row["Action"].value = action
    course.grade()


def conflicts(course):
    return {(row["Students"], row["First (counts now)"], row["Second"]) for row in course.rows("Conflicts")}


@each_way
@pytest.mark.parametrize(("action", "final"), [("Keep the first", [1, 1, 0.5]), ("Take the second", [1, 0.25, 0])])
def test_a_file_that_differs_from_the_last_under_its_name_is_asked_about(course, hand_in, action, final):
    copy = course.copy_review("Lan.xlsx")
    for given in ({"s01": 1, "s02": 1, "s03": 0.5}, {"s02": 0.25, "s03": None}):
        course.mark_by_hand(copy, **given)
        hand_in(course, copy)
    assert (points(course), conflicts(course)) == ([1, 1, 0.5], {("s02", "1", "0.25"), ("s03", "0.5", "(empty)")})
    settle(course, action)
    hand_in(course, copy)
    assert (points(course), conflicts(course)) == (final, set())


@pytest.mark.parametrize(
    ("first", "second", "shown", "final"),
    [
        ({"reading": "4"}, {"points": 0}, ("Corrected reading of 1.W: 4", "0"), 0),
        ({"points": 0}, {"reading": "4"}, ("Points of 1.W: 0", "4"), 1),
    ],
)
def test_points_and_a_reading_given_apart_are_a_conflict(course, first, second, shown, final):
    copy = course.copy_review("Lan.xlsx")
    course.decide("4 or 5", **first)
    course.decide("4 or 5", copy, **second)
    by_flag(course, copy)
    assert (points(course, "1.W")[:2], conflicts(course)) == ([1 - final] * 2, {("s01\ns02", *shown)})
    settle(course, "Take the second")
    assert (points(course, "1.W")[:2], conflicts(course)) == ([final] * 2, set())


def test_points_for_a_step_and_for_one_of_its_values_given_apart_are_a_conflict(tmp_path):
    course = Course(tmp_path, RUBRIC + PAIR)
    course.hand_in(s01="x = 21\ny = 30")
    course.grade()
    course.override("s01", "3.x", copy := course.copy_review("Lan.xlsx"), points=1)
    course.override("s01", "3.corner", points=0)
    by_flag(course, copy)
    assert conflicts(course) == {("s01", "Points of 3.corner: 0", "1")}
    settle(course, "Take the second")
    assert course.totals == {"s01": 2}


def test_an_open_conflict_keeps_that_total_provisional_unless_it_is_about_a_comment(course):
    copy = course.copy_review("Lan.xlsx")
    course.decide("4 or 5", points=1)
    for file, given in ((None, 1), (copy, 0.5)):
        course.mark_by_hand(file, s01=1, s02=1, s03=given)
        with course.editing("Manual steps", file) as table:
            table.fill("s02", comment=f"Worth {given}")
    by_flag(course, copy)
    assert [student["provisional"] for student in course.results["students"]] == [False, False, True]
    settle(course, "Keep the first")
    assert not any(student["provisional"] for student in course.results["students"])


def test_a_conflict_about_a_question_keeps_open_the_marks_that_its_answer_changes(tmp_path):
    course = Course(tmp_path, RUBRIC)
    course.hand_in(s01=RIGHT.replace("100", "100 kPa (compression)"), s02=RIGHT)
    course.grade()
    for file, answer in ((copy := course.copy_review("Lan.xlsx"), "No"), (None, "Yes")):
        with course.editing("Questions", file) as table:
            table.fill("1.p", answer=answer)
    by_flag(course, copy)
    assert [student["provisional"] for student in course.results["students"]] == [True, False]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_a_copy_saved_in_another_format_is_read(course, kind):
    course.mark_by_hand(copy := course.copy_review("Lan.xlsx"), s01=0.5, s02="=1-1")
    profile = f"-env:UserInstallation={(course.folder / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", kind, "--outdir", course.out, copy], check=True)
    assert f"New entries read from Lan.{kind}: 2." in course.grade()
    assert [course.mark(student, "2.sketch")["status"] for student in ("s01", "s02")] == ["partial", "wrong"]


@each_way
def test_another_copy_under_the_same_name_takes_nothing_back(course, hand_in):
    blank = course.review.read_bytes()
    for student, given in (("s01", 1), ("s02", 0.5)):
        (copy := course.folder / "review (1).xlsx").write_bytes(blank)
        course.mark_by_hand(copy, **{student: given})
        hand_in(course, copy)
    assert (points(course), conflicts(course)) == ([1, 0.5, 0], set())


@each_way
@pytest.mark.parametrize(("action", "final"), [("Keep the first", 1), ("Take the second", 0.5), ("lấy thứ hai", 0.5)])
def test_two_graders_who_disagree_are_put_to_the_instructor(course, hand_in, action, final):
    copy = course.copy_review("Lan.xlsx")
    course.decide("4 or 5", points=1)
    course.mark_by_hand(s01=1, s02=1, s03="0,5")
    course.grade()
    course.decide("4 or 5", copy, points=0.5)
    course.mark_by_hand(copy, s03="0.50")
    printed = hand_in(course, copy)
    assert all(text in printed for text in ("s01, s02, 1.W, Points: “1” (review.xlsx", "against “0.5”"))
    assert (ALL_CLEAR in course.grade(), points(course, "1.W")) == (False, [1, 1, 1])
    (row,) = course.rows("Conflicts")
    assert (row["Students"], row["First (counts now)"], row["Second"]) == ("s01\ns02", "1", "0.5")
    with course.editing("Conflicts") as table:
        table.fill("s01", action=action)
    course.grade()
    assert (ALL_CLEAR in hand_in(course, copy), points(course, "1.W")) == (True, [final, final, 1])


def test_a_conflict_names_who_saved_each_copy_and_a_third_value_settles_it(course):
    copies = [course.copy_review(name) for name in ("a.xlsx", "b.xlsx")]
    for copy, author, given in zip(copies, ("Lan", "Minh"), (1, 0), strict=True):
        course.mark_by_hand(copy, s03=given)
        book = openpyxl.load_workbook(copy)
        book.properties.lastModifiedBy = author
        book.save(copy)
    course.grade("--review", copies[0], "--review", copies[1])
    (row,) = course.rows("Conflicts")
    assert (row["The first came from"][:11], row["The second came from"][:12]) == ("a.xlsx, Lan", "b.xlsx, Minh")
    course.mark_by_hand(s03=0.5)
    course.grade()
    assert (points(course)[2], course.rows("Conflicts")) == (0.5, [])


@pytest.mark.parametrize("override_first", [True, False])
def test_an_override_and_a_manual_mark_made_apart_are_a_conflict(course, override_first):
    one, other = course.copy_review("a.xlsx"), course.copy_review("b.xlsx")
    course.override("s03", "2.sketch", one, points=1)
    course.mark_by_hand(other, s03=0.5)
    for copy in (one, other) if override_first else (other, one):
        by_flag(course, copy)
    assert points(course)[2] == (1 if override_first else 0.5)
    with course.editing("Conflicts") as table:
        table.fill("s03", action="Take the second")
    course.grade()
    assert (points(course)[2], course.rows("Conflicts")) == (0.5 if override_first else 1, [])


def test_an_edit_of_a_shared_row_in_an_older_copy_reaches_a_paper_that_came_since(course):
    course.decide("4 or 5", points=0.5)
    course.grade()
    old = course.copy_review("old.xlsx")
    course.hand_in(s04=HEDGED)
    course.grade()
    course.decide("4 or 5", old, points=None)
    by_flag(course, old)
    assert [course.mark(student, "1.W")["status"] for student in ("s01", "s04")] == ["review", "review"]


def test_a_copy_beside_review_xlsx_is_read_with_it_and_left_where_it_is(course):
    course.mark_by_hand(copy := course.copy_review("results/chấm giúp.xlsx"), s02=0.5)
    course.mark_by_hand(s01=1)
    (course.out / "~$review (1).xlsx").write_bytes(b"\x05Lan")
    openpyxl.Workbook().save(course.out / "attendance.xlsx")
    before, printed = copy.read_bytes(), course.grade()
    assert ("New entries read from chấm giúp.xlsx: 1." in printed, "No entry was taken" in printed) == (True, False)
    assert (points(course), copy.read_bytes()) == ([1, 0.5, 0], before)


def test_a_copy_that_cannot_be_read_is_reported_and_stops_the_run_only_if_it_was_named(course):
    (broken := course.out / "review - Lan.ods").write_bytes(b"PK")
    assert "No entry was taken from review - Lan.ods" in course.grade()
    assert "cannot be read as an Excel workbook" in course.grade("--review", broken, exit_code=2)
    assert "missing.xlsx could not be read" in course.grade("--review", "missing.xlsx", exit_code=2)


def test_the_workbook_of_an_assistant_who_graded_in_a_folder_of_their_own_brings_all_their_decisions(course, tmp_path):
    theirs = Course(tmp_path / "theirs", RUBRIC + MANUAL)
    theirs.hand_in(s02=HEDGED, s03=RIGHT)
    theirs.grade()
    theirs.mark_by_hand(s02=0.5)
    theirs.grade()
    theirs.mark_by_hand(s03=0.25)
    course.mark_by_hand(s01=1)
    by_flag(course, theirs.review)
    assert points(course) == [1, 0.5, 0.25]


def test_the_history_keeps_what_was_replaced_and_what_was_taken_back(course):
    for given in (1, 0.5, None):
        course.mark_by_hand(s03=given)
        course.grade()
    (exam,) = json.loads((course.out / "decisions.json").read_bytes())["exams"]
    events = [(batch["source"]["file"], event) for batch in exam["history"] for event in batch["events"]]
    assert [(file, event["cell"], event.get("before"), event["value"]) for file, event in events] == [
        ("review.xlsx", "Manual steps!C7", None, "1"),
        ("review.xlsx", "Manual steps!C7", "1", "0.5"),
        ("review.xlsx", "Manual steps!C7", "0.5", ""),
    ]
