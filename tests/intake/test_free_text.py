"""Words in and around a class table hold back what they could change, unless they are known to be harmless."""

import pytest

from tests.intake.samples import workbook
from tests.intake.truss import HEADER, ROW, marked

ALL_CORRECT = "correct correct correct correct"
SLIP = "-84,150,2.52,OK"
WITH_SLIP = "correct wrong correct correct"


def around(text, rows):
    """The text as a title, as a footnote in the first column and in another, and on a sheet of its own."""
    table = [line.split(",") for line in (HEADER, *rows)]
    yield from (workbook([[text], *table]), workbook([*table, [], [text]]), workbook([*table, [None, None, text]]))
    yield workbook(table, [[text]])


@pytest.mark.parametrize(
    "text", ["Ghi chú: delta tính bằng cm", "Give the shortening in cm", "Units: forces in kN, lengths in cm"]
)
def test_a_unit_stated_around_a_table_is_one_question(tmp_path, text):
    for table in around(text, ["s1,-84,168,0.252,", "s2,-84,168,2.52,"]):
        found = marked(tmp_path, table)
        assert [found.of(student).split()[2] for student in ("s1", "s2")] == ["review", "review"]
        assert [found.answered(True).of(student).split()[2] for student in ("s1", "s2")] == ["correct", "wrong"]


@pytest.mark.parametrize("text", ["Quy ước: lực nén mang dấu dương", "Compression is taken as positive"])
def test_a_sign_convention_holds_the_right_and_the_wrong_sign(tmp_path, text):
    for table in around(text, ["s1,84,168,2.52,OK", f"s2,{ROW}"]):
        found = marked(tmp_path, table)
        assert found.of() == found.of("s2") == found.answered(True).of() == "review correct correct correct"
        assert found.answered(False).of("s2") == ALL_CORRECT


def test_text_that_is_not_understood_holds_only_lost_points(tmp_path):
    for table in around("The two middle columns were swapped on some sheets", [f"s1,{SLIP}", "s2,-84,,,"]):
        found = marked(tmp_path, table)
        assert (found.of(), found.of("s2")) == ("correct review correct correct", "correct blank blank blank")
        assert found.answered(False).of() == WITH_SLIP


@pytest.mark.parametrize(
    "text",
    [
        "TRƯỜNG ĐẠI HỌC XÂY DỰNG",
        "Hà Nội, ngày 5 tháng 3 năm 2026",
        "Midterm results, section 2",
        "Môn: Sức bền vật liệu",
    ],
)
def test_a_title_asks_nothing(tmp_path, text):
    for table in around(text, [f"s1,{SLIP}", f"s2,{ROW}"]):
        found = marked(tmp_path, table)
        assert (found.of(), found.questions) == (WITH_SLIP, {})


@pytest.mark.parametrize("text", ["Đính chính: SV s1 sigma = 168", "Lê Văn An đã nộp bản khác qua email"])
def test_a_footnote_that_names_a_student_is_theirs_alone(tmp_path, text):
    found = marked(tmp_path, f"Name,{HEADER}\nLê Văn An,s1,{SLIP}\nVõ Hà,s2,{SLIP}\n\n{text}\n")
    assert (found.of(), found.of("s2")) == ("correct review correct correct", WITH_SLIP)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("-84,168,0.252,OK,câu cuối em tính theo cm", "correct correct review correct"),
        ("-84,168,2.52,OK,delta (cm)", "correct correct review correct"),
        (",168,2.52,OK,thanh chịu nén 84kN", "review correct correct correct"),
        (f"{SLIP},I used the net area", "correct review correct correct"),
        (f"{ROW},please drop question 2", "correct correct review review"),
        (f"{ROW},I used the net area", ALL_CORRECT),
        (f"{SLIP},nộp muộn 15 phút", WITH_SLIP),
        (f"{SLIP},Em cảm ơn thầy ạ", WITH_SLIP),
    ],
)
def test_a_students_remark_holds_what_it_could_change(tmp_path, row, expected):
    assert marked(tmp_path, f"{HEADER},Ghi chú\ns1,{row}\n").of() == expected


def test_a_closing_line_of_a_paper_is_a_remark(tmp_path):
    paper = "Bài kiểm tra\nF_BC = -84\nsigma = 150\ncheck = OK\ndelta = 2.52\n"
    assert marked(tmp_path, {"s1.txt": f"{paper}em dùng tiết diện giảm yếu"}).of() == "correct review correct correct"
    assert marked(tmp_path, {"s1.txt": f"{paper}Hết"}).of() == WITH_SLIP


def test_sentences_under_any_heading_are_one_question_that_settles_the_column(tmp_path):
    found = marked(tmp_path, f"{HEADER},Anything else?\ns1,{SLIP},I used the net area\n")
    assert (found.of(), found.answered(False).of()) == ("correct review correct correct", WITH_SLIP)
    ((text, key),) = found.questions.items()
    assert "“I used the net area”" in text
    assert (found.problems, found.intake.once_answered({key: False}).problems) == (["column_unmatched"], ())
    assert found.intake.once_answered({"name 1.sigma Other": False}).problems


@pytest.mark.parametrize(
    ("headings", "compressed", "pulled"),
    [("Kéo,Nén", ",x", "✓,"), ("Thanh chịu nén?", "Có", "Không"), ("In tension", "0", "1"), ("K/N", "N", "K")],
)
def test_a_sense_in_a_column_bears_on_the_step_that_has_one(tmp_path, headings, compressed, pulled):
    found = marked(tmp_path, f"{HEADER},{headings}\ns1,84,168,2.52,OK,{compressed}\ns2,{ROW},{pulled}\n")
    assert found.of() == found.of("s2") == "review correct correct correct"
    assert found.answered(*[True] * len(headings.split(","))).of() == ALL_CORRECT


@pytest.mark.parametrize(
    ("heading", "cells"), [("Điểm CC", "3 2 5"), ("Bench", "3 2 5"), ("Góp ý", "Không Không_ạ Chưa")]
)
def test_a_column_about_something_else_is_no_second_try(tmp_path, heading, cells):
    rows = "".join(f"s{n},OK,-84,168,2.52,{cell.replace('_', ' ')}\n" for n, cell in enumerate(cells.split()))
    found = marked(tmp_path, f"ID,check,F_BC,sigma,delta,{heading}\n{rows}")
    assert (found.of(), found.questions) == (ALL_CORRECT, {})


@pytest.mark.parametrize(
    "table",
    [
        f"ID,Name,F_BC,sigma,delta,check\ns1,{ROW},\n",
        f"ID,Class,F_BC,sigma,delta,check\ns1,{ROW},\ns2,66XD1,{ROW}\n",
        workbook([["ID", "F_BC", "sigma", "delta"], ["s1", None, -84, 168, 2.52], ["s2", -84, 168, 2.52]]),
        "ID,F_BC,sigma,delta,Note\ns1,,-84,168,2.52\ns2,-84,168,2.52,\n",
    ],
    ids=range(4),
)
def test_a_shifted_row_waits_for_the_instructor(tmp_path, table):
    found = marked(tmp_path, table)
    assert (found.of(), found.results[0].name) == ("review review review review", "")
    assert "row_slipped" in found.problems


@pytest.mark.parametrize(
    "table",
    [
        "ID,F_BC,sigma\ns1,-84,168\n\nGhi chú:,ứng suất tính bằng kPa\n",
        "Name,F_BC,sigma\ns1,-84,168\n\nứng suất tính bằng kPa\n",
        "ID,step,answer\ns1,F_BC,-84\ns1,sigma,168\n\nứng suất tính bằng kPa\n",
        "id,s1,s2\nF_BC,-84,-84\nsigma,168,150\ndelta,,1\n\nứng suất tính bằng kPa\n",
        {"s1.csv": "Đơn vị: kPa\nF_BC,sigma\n-84,168\n"},
        "Kết quả cột sigma bị đảo\nP = 42 kN\nID,F_BC,sigma\ns1,-84,168\n",
    ],
)
def test_words_count_in_a_table_of_any_shape(tmp_path, table):
    found = marked(tmp_path, table)
    assert found.of() == "correct review blank blank"
    assert {result.id for result in found.results} <= {"s1", "s2"}
    assert "42" not in "".join(found.questions)


def test_feedback_on_the_course_counts_only_where_it_speaks_of_a_step(tmp_path):
    found = marked(tmp_path, f"{HEADER},Góp ý\ns1,{ROW},em ghi nhầm sigma = 150\ns2,{SLIP},Thầy giảng chậm lại ạ\n")
    assert (found.of(), found.of("s2")) == ("correct review correct correct", WITH_SLIP)
