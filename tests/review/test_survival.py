"""Decisions are the instructor's data: what they survive, and when they go stale."""

import openpyxl
import pytest

from tests.grading.course import HEDGED, MANUAL, RIGHT, RUBRIC, Course

TWO_SETS = "variants:\n  data: |\n    set | b (m)\n    1 | 2\n    2 | 2.5\n"


@pytest.fixture
def course(tmp_path):
    """With a decision typed in, and not yet taken in."""
    course = Course(tmp_path)
    course.hand_in(s01=HEDGED, s02=HEDGED, s03="A = 6 or 5\nW = 4", s04=RIGHT)
    course.grade()
    course.decide("4 or 5", points=0.5)
    return course


def decided(course, student="s01"):
    return course.mark(student, "1.W")["points"] == 0.5


def test_sorted_rows_an_inserted_column_and_a_renamed_sheet_change_nothing(course):
    with course.editing("To review") as table:
        table.reverse()
        table.sheet.insert_cols(2)
        table.sheet.insert_rows(1)
        table.sheet.title = "Mine"
    course.grade()
    assert course.totals == {"s01": 3.5, "s02": 3.5, "s03": 1, "s04": 4}


@pytest.mark.parametrize("lost", ["review.xlsx", "decisions.json"])
def test_either_file_alone_holds_every_decision(course, lost):
    course.grade()
    (course.out / lost).unlink()
    course.grade()
    assert decided(course)


def test_an_older_copy_adds_its_entries_and_takes_none_away(course):
    book = course.review.read_bytes()
    course.grade()
    course.review.write_bytes(book)
    course.decide("4 or 5", points=None)
    course.decide("6 or 5", points=1)
    course.grade()
    assert (decided(course), course.totals["s03"]) == (True, 2)


def test_a_late_paper_gets_the_decision_on_its_response_and_loses_it_with_the_others(course):
    course.hand_in(s05=HEDGED, s06=HEDGED.replace("or 5", "or 6"))
    assert "was also applied to: s05\n" in course.grade()
    assert (decided(course, "s05"), course.mark("s06", "1.W")["status"]) == (True, "review")
    course.decide("4 or 5", points=None)
    course.grade()
    assert [course.totals[student] for student in ("s01", "s05")] == [3, 3]


@pytest.mark.parametrize(
    "papers", [{"0231001": "W = 4"}, {"0231001_bai1": "Đề số 1\nW = 4", "0231001_bai2": "Đề số 2\nA = 6"}]
)
def test_a_reading_is_not_marked_against_a_guessed_variant_though_points_can_be_given(tmp_path, papers):
    course = Course(tmp_path, RUBRIC + TWO_SETS)
    course.hand_in(**papers)
    course.grade()
    course.decide("1.W", reading="4")
    course.override("0231001", "1.A", reading="6")
    course.grade()
    assert [course.mark("0231001", step)["status"] for step in ("1.A", "1.W")] == ["review", "review"]
    course.decide("1.W", points=1)
    course.grade()
    assert course.totals == {"0231001": 1}


def test_a_decision_is_not_carried_to_another_variant(tmp_path):
    course = Course(tmp_path, RUBRIC + TWO_SETS)
    (roster := tmp_path / "class.csv").write_text("id,variant\ns01,1\ns02,2\ns03,1\ns04,2\n")
    course.hand_in(s01="W = 4 or 5", s02="W = 4 or 5")
    course.grade("--roster", roster)
    course.decide("s01", points=0.5)
    course.hand_in(s03="W = 4 or 5", s04="W = 4 or 5")
    course.grade("--roster", roster)
    assert course.totals == {"s01": 0.5, "s02": 0, "s03": 0.5, "s04": 0}
    assert [row["Students"] for row in course.rows("To review")] == ["s01\ns03", "s02\ns04"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("text: Modulus", "text: Section modulus, decimals: 2"),
        ("b*l^2*2/9", "'b \\cdot l^{2} \\cdot 2.0 / 9'"),
        ("N/A, unit: kPa, points: 2", "N/A*1.1, unit: kPa, points: 3"),
        ("    steps:\n", "    steps:\n      - {name: u, formula: 2*b, unit: m, points: 1}\n"),
        ("title: Pad footing", "title: Móng đơn\nlanguage: vi"),
    ],
)
def test_a_cosmetic_edit_or_an_edit_of_another_step_leaves_a_decision_in_force(course, old, new):
    course.change_rubric(old, new)
    assert "Stale" not in course.grade()
    assert decided(course)


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("2/9", "2/6", "This step has changed in the rubric."),
        ("m^3, points: 1", "m^3, points: 2", "This step has changed in the rubric."),
        ("l: 3 m", "l: 4 m", "The reference for this step has changed."),
        ("name: W", "name: W_x, aliases: [W]", "The rubric no longer has this step."),
    ],
)
def test_a_decision_on_a_changed_step_is_shown_as_stale_and_returns_with_the_step(course, old, new, why):
    course.change_rubric(old, new)
    assert "Stale decisions, not applied, to keep or discard: 2" in course.grade()
    assert [(row["What changed"], row["Points"]) for row in course.rows("Stale")] == [(why, "0.5")] * 2
    assert not any(mark.get("decided") for student in course.results["students"] for mark in student["marks"])
    course.change_rubric(new, old)
    course.grade()
    assert decided(course)


def test_a_corrected_reading_outlives_a_new_reference(course):
    course.decide("6 or 5", reading="5")
    course.change_rubric("l: 3 m", "l: 2.5 m")
    course.grade()
    assert course.mark("s03", "1.A")["status"] == "correct"


def test_an_entry_is_tied_to_the_response_that_the_instructor_saw(course):
    course.override("s04", "1.A", points=0.5)
    course.hand_in(s01=HEDGED.replace("4 or 5", "7"), s04=RIGHT.replace("A = 6", "A = 6.0 m2"))
    course.grade()
    assert course.totals == {"s01": 3, "s02": 3.5, "s03": 1, "s04": 4}
    first, second = course.rows("Stale")
    assert (first["Response then"], first["Response now"], second["Student ID"]) == ("4 or 5", "7", "s04")


def test_points_for_a_drawing_outlive_a_correction_but_not_a_whole_new_paper(tmp_path):
    course = Course(tmp_path, RUBRIC + MANUAL)
    course.hand_in(s01=RIGHT, s02=RIGHT)
    course.grade()
    with course.editing("Manual steps") as table:
        table.fill("s01", points=1)
        table.fill("s02", points=1)
    course.hand_in(s01=RIGHT.replace("W = 4", "W = 5"), s02="A = 8\np = 75\nW = 4")
    course.grade()
    assert [course.mark(student, "2.sketch")["status"] for student in ("s01", "s02")] == ["correct", "review"]
    with course.editing("Stale") as table:
        table.fill("s02", action="Keep")
    course.grade()
    assert [row["State"] for row in course.rows("Manual steps")] == ["Done", "Done"]


def test_stale_decisions_can_be_kept_or_discarded(course):
    course.hand_in(s01="W = 7", s02="W = 8")
    course.grade()
    with course.editing("Stale") as table:
        table.fill("s01", action="keep")
        table.fill("s02", action="Bỏ")
    course.grade()
    assert (course.totals["s01"], course.totals["s02"], course.rows("Stale")) == (0.5, 0, [])


def test_deciding_anew_answers_a_stale_decision(course):
    course.hand_in(s01="W = 7 or 8")
    course.grade()
    course.decide("7 or 8", points=0.25)
    course.grade()
    assert (course.totals["s01"], decided(course, "s02"), course.rows("Stale")) == (0.25, True, [])


def test_a_decision_waits_for_a_paper_that_is_missing_from_one_run(course):
    (course.papers / "s01.txt").unlink()
    course.grade()
    assert course.rows("Stale")[0]["What changed"] == "This student has no paper in this run."
    course.hand_in(s01=HEDGED)
    course.grade()
    assert (decided(course), course.rows("Stale")) == (True, [])


def drawings(*texts):
    steps = (
        f"      - {{name: d{n}, text: {text}, manual: [Right shape], points: 2}}\n" for n, text in enumerate(texts)
    )
    return RUBRIC + "  - id: 2\n    steps:\n" + "".join(steps)


def test_manual_marks_go_stale_when_their_steps_are_renumbered_and_keep_gives_them_back_to_their_task(tmp_path):
    course = Course(tmp_path, drawings("Diagram", "Diagram of shear"))
    course.hand_in(s01=RIGHT)
    course.grade()
    with course.editing("Manual steps") as table:
        table.fill("s01", **{"d0: points": 2, "d1: points": 0.5})
    course.rubric.write_text(drawings("Plan", "Diagram", "Diagram of shear"))
    course.grade()
    assert (course.totals["s01"], [row["Keep for step"] for row in course.rows("Stale")]) == (4, ["2.d1", "2.d2"])
    with course.editing("Stale") as table:
        for row in table.rows:
            row["Action"].value = "Keep"
    course.grade()
    assert [course.mark("s01", f"2.d{n}")["points"] for n in range(3)] == [0, 2, 0.5]


@pytest.mark.parametrize(("text", "total"), [("The MOMENT diagram.", 6), ("Shear diagram", 4)])
def test_words_may_be_added_to_the_text_of_a_manual_step_but_not_exchanged(tmp_path, text, total):
    course = Course(tmp_path, drawings("Moment diagram"))
    course.hand_in(s01=RIGHT)
    course.grade()
    course.mark_by_hand(s01=2)
    course.rubric.write_text(drawings(text))
    course.grade()
    assert course.totals == {"s01": total}


def changed_heading(table):
    table.headings["Points"].value = "Pts"


def stray_entry(table):
    table.sheet.cell(20, table.headings["Points"].column, 1)


def contradicting_copy(table):
    table.sheet.append([1 if name == "Points" else cell.value for name, cell in table.find("4 or 5").items()])


def hidden_sheet_deleted(table):
    del table.sheet.parent["grader"]


def newer_format(table):
    table.sheet.parent["grader"]["A1"] = "answer-key-grader review 3"


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (changed_heading, "put these back"),
        (stray_entry, "cell To review!G20"),
        (contradicting_copy, "say different things"),
        (hidden_sheet_deleted, "lacks the hidden sheet"),
        (newer_format, "newer version"),
    ],
)
def test_a_workbook_whose_entries_cannot_all_be_placed_stops_the_run_untouched(course, damage, message):
    with course.editing("To review") as table:
        damage(table)
    before = course.files()
    assert message in course.grade(exit_code=2)
    assert course.files() == before


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("review.xlsx", b"PK\x03\x04 cut short", "cannot be read as an Excel workbook"),
        ("decisions.json", b'{"format": 1, "decisions": [', "damaged"),
        ("decisions.json", b'{"format": 3}', "newer version"),
    ],
)
def test_a_damaged_or_newer_file_is_never_overwritten(course, name, content, message):
    (course.out / name).write_bytes(content)
    assert message in course.grade(exit_code=2)
    assert (course.out / name).read_bytes() == content


def test_notes_outside_the_yellow_cells_are_kept_in_a_backup(course):
    with course.editing("To review") as table:
        table.sheet["Z1"] = "Ask the assistant."
    course.grade()
    assert openpyxl.load_workbook(course.out / "backups/review (1).xlsx").active["Z1"].value == "Ask the assistant."
