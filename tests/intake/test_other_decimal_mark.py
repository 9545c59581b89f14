from tests.intake.samples import workbook
from tests.intake.truss import RUBRIC, marked

HEADER = ["ID", "F_BC", "sigma", "delta"]
IN_NEWTONS = RUBRIC.replace("unit: kN", "unit: N")


def test_dropped_decimal_marks_are_one_question_for_the_file(tmp_path):
    found = marked(
        tmp_path, workbook([HEADER, ["s1", -84000, 168, 2520], ["s2", -84, 168, 2.52], ["s3", -84, 150, 25200]])
    )
    assert [found.of(student) for student in ("s1", "s2")] == [
        "review correct review blank",
        "correct correct correct blank",
    ]
    assert list(found.questions) == ["Did the spreadsheet drop decimal marks in class.xlsx, so that 0,068 became 68?"]
    assert found.answered(True).of() == "correct correct correct blank"
    assert found.answered(False).of() == "wrong correct wrong blank"


def test_a_misread_slip_still_follows_through(tmp_path):
    found = marked(tmp_path, workbook([HEADER, ["s1", -90000, 180000]]))
    assert found.answered(True).of() == "wrong follow_through blank blank"


def test_a_number_that_is_wrong_either_way_is_wrong(tmp_path):
    found = marked(tmp_path, workbook([HEADER, ["s1", -7, 9999, 999]]))
    assert (found.of(), found.questions) == ("wrong wrong wrong blank", {})


def test_a_separator_of_thousands_may_have_become_a_decimal_mark(tmp_path):
    found = marked(tmp_path, workbook([HEADER, ["s1", -84, 168]]), rubric=IN_NEWTONS)
    assert found.of() == "review correct blank blank"
    assert found.answered(True, rubric=IN_NEWTONS).of() == "correct correct blank blank"


def test_a_right_number_waits_only_where_the_sheet_shows_traces(tmp_path):
    def first_mark(neighbour):
        book = workbook([HEADER, ["s1", -84000], ["s2", None, None, neighbour]], formats={"B2": "#,##0"})
        return marked(tmp_path, book, rubric=IN_NEWTONS).of().split()[0]

    assert (first_mark(2.52), first_mark("2,52")) == ("correct", "review")


def test_in_a_text_file_one_slip_of_a_thousand_is_the_students(tmp_path):
    found = marked(tmp_path, "ID,F_BC,sigma,delta\ns1,-84000,168,2.52\ns2,-84000,168,2520\n")
    assert (found.of(), found.of("s2")) == ("wrong correct correct blank", "review correct review blank")
