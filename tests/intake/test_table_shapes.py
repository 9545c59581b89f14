import pytest

from grader.intake import collect
from tests.intake.samples import answers, problems, student, write


def read(rubric, tmp_path, text):
    return collect(rubric, write(tmp_path / "class.csv", text))


def quiz(*cells):
    headings = ",".join(f"Response {number}" for number in range(1, len(cells) + 1))
    return f"ID number,State,{headings}\ns01,Finished,{','.join(cells)}\n"


@pytest.mark.parametrize("cells", [("0.068", "154.3", "19.4", "2.25"), ("0.068", "154.3", "W = 19.4; A = 2.25")])
def test_a_quiz_with_a_question_for_each_step_or_part_is_matched_in_order(rubric, tmp_path, cells):
    intake = read(rubric, tmp_path, quiz(*cells))
    given = {address: text.rpartition(" ")[2] for address, text in answers(intake)["s01"].items()}
    assert given == {"1.e_l": "0.068", "1.p_max": "154.3", "2.W": "19.4", "2.A": "2.25"}
    assert [notice.key for notice in intake.notices] == ["intake.columns_assumed"]


@pytest.mark.parametrize("row", ["0,068,154,", "0,068,154", "0,068", "6,8,154,"])
def test_a_decimal_comma_that_blanks_hide_still_sends_the_row_to_review(rubric, tmp_path, row):
    intake = read(rubric, tmp_path, f"id,1.e_l,1.p_max,2.W\ns01,{row}\ns02,0.068,154,\n")
    assert answers(intake) == {"s01": {}, "s02": {"1.e_l": "0.068", "1.p_max": "154"}}
    assert problems(intake) == [("class.csv", "row_slipped")]


@pytest.mark.parametrize(("corner", "first", "second"), [("Bước", "0231045", "0231046"), ("MSSV", "s01", "s02")])
def test_a_table_may_have_a_column_for_each_student(rubric, tmp_path, corner, first, second):
    intake = read(rubric, tmp_path, f"Lớp K66\n{corner};{first};{second}\n1.e_l;0,068;0,07\np_max;;150\n2.W;19;20\n")
    assert answers(intake) == {
        first: {"1.e_l": "0,068", "2.W": "19"},
        second: {"1.e_l": "0,07", "1.p_max": "150", "2.W": "20"},
    }
    assert student(intake, second).responses["1.p_max"].place == "class.csv!C4"


@pytest.mark.parametrize("top", ["step,TH1,TH2", "N,385000,385001"])
def test_one_students_columns_of_cases_are_not_students(rubric, tmp_path, top):
    assert list(answers(read(rubric, tmp_path, f"{top}\n1.e_l,0.068,0.07\n1.p_max,154,150\n"))) == ["class"]


def test_a_second_table_under_the_first_is_read_by_its_own_headings(rubric, tmp_path):
    text = "Lớp A\nid,1.e_l,1.p_max\ns01,0.068,154\n\nLớp B\nid,Họ tên,1.p_max,1.e_l\ns02,Mai,150,0.07\n"
    assert answers(read(rubric, tmp_path, text)) == {
        "s01": {"1.e_l": "0.068", "1.p_max": "154"},
        "s02": {"1.e_l": "0.07", "1.p_max": "150"},
    }


@pytest.mark.parametrize("line", ["s02,0.068,154", "s02, 0.068, 154", "s02\t0,068\t154"])
def test_a_line_with_another_separator_is_not_taken_for_a_blank_paper(rubric, tmp_path, line):
    intake = read(rubric, tmp_path, f"id;1.e_l;1.p_max\ns00;1;1\ns01;0,068;154\n{line}\nHà Nội, ngày 5 tháng 3\n")
    assert [submission.id for submission in intake.submissions] == ["s00", "s01", "s02"]
    assert problems(intake) == [("class.csv", "row_slipped")]
