import pytest

from tests.export.classes import rows, save, student


@pytest.fixture(autouse=True)
def two_exams(export):
    save(student("007", "Mai", "16.9"), student("8", "Đạt", None), student("9", "Ánh", 20), folder="mid")
    save(student("7", "Mai", 14), student("8", "Đạt", 20), student("10", "Dũng", 20), folder="end", title="Final")


@pytest.mark.parametrize("weights", [("30", "70"), ("30%", "70%"), ("0,3", "0.7"), ("3", "7")])
def test_the_announced_marks_are_weighted_and_a_gap_is_not_zero(export, weights):
    said = export("mid", "end", "--to", "csv", "--weight", weights[0], "--weight", weights[1])
    header, *body = rows("mid/export-combined.csv")
    assert header[2:4] == ["Midterm (30%)", "Final (70%)"]
    assert body == [
        ["007", "Mai", "8.5", "7", "7.5", "B", ""],  # 2.55 + 4.9 = 7.45
        ["8", "Đạt", "", "10", "", "", "Absent: Midterm"],
        ["9", "Ánh", "10", "", "", "", "Not in the results: Final"],
        ["10", "Dũng", "", "10", "", "", "Not in the results: Midterm"],
    ]
    assert "results of Final, so given no overall mark (1): 9" in said


def test_absent_as_zero_does_not_reach_students_whom_the_results_do_not_list(export):
    said = export("mid", "end", "--to", "moodle", "--absent-as-zero")
    assert rows("mid/export-combined-moodle.csv")[1:] == [["007", "7.8"], ["8", "5"]]
    assert "Midterm 50%; Final 50%" in said


@pytest.mark.parametrize(
    ("weights", "message"),
    [(["30"], "one --weight for each"), (["30%", "60%"], "90%"), (["-1", "2"], "above 0"), (["0", "0"], "above 0")],
)
def test_weights_that_cannot_be_meant_are_refused(export, weights, message):
    assert message in export("mid", "end", "--to", "csv", *(f"--weight={weight}" for weight in weights), code=2)


def test_moodle_participants_are_joined_across_assignments_unless_namesakes(export):
    for folder, start in (("mid", 10), ("end", 20)):
        names = enumerate(("Trần Mai", "Lê An", "Lê An"), start)
        save(*(student(f"moodle-{n}", name, start, moodle=str(n)) for n, name in names), folder=folder)
    said = export("mid", "end", "--to", "csv")
    assert [row[4] for row in rows("mid/export-combined.csv")[1:]] == ["7.5", "", "", "", ""]
    assert "by name alone" in said
