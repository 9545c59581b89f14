import pytest

from grader.intake import collect
from grader.spreadsheets.answer_sheet_layout import COLUMNS, IDENTITY, label
from grader.spreadsheets.writing import WorkbookWriter
from tests.intake.samples import STEPS, answers, doubted, folder, problems, sure, workbook

ROWS = [
    ["1.e_l", "Độ lệch tâm", "e_l", "0,068", "m"],
    ["1.p_max", "Áp lực lớn nhất", "p_max", "154,3", "kPa"],
    ["2.W", "Độ ẩm", "W", None, "%"],
    ["2.A", None, "A", "2,25", "m²"],
]
FILLED = {"1.e_l": "0,068", "1.p_max": "154,3", "2.A": "2,25"}


def top(language="vi"):
    identity = [[label(language, what), value] for what, value in zip(IDENTITY, ("0231045", "Mai", "44"), strict=True)]
    return [["Footing"], *identity, [], [label(language, what) for what in COLUMNS]]


def read(rubric, tmp_path, content, name="Book1.xlsx"):
    intake = collect(rubric, folder(tmp_path, {name: content}))
    (submission,) = intake.submissions
    return submission, [key for _, key in problems(intake)]


@pytest.mark.parametrize("language", ["vi", "en"])
def test_a_handout_gives_its_student_variant_and_answers(rubric, tmp_path, language):
    submission, found = read(rubric, tmp_path, workbook(top(language) + ROWS, [["e_l", 5]]))
    assert (submission.id, submission.name, submission.stated_variant) == ("0231045", "Mai", "44")
    assert (sure(submission), doubted(submission), found) == (FILLED, {}, [])


def test_a_handout_survives_sorting_with_its_header(rubric, tmp_path):
    rows = sorted(filter(None, top() + ROWS), key=lambda row: row[0])
    assert sure(read(rubric, tmp_path, workbook(rows))[0]) == FILLED


def test_a_handout_saved_as_csv_reads_the_same(rubric, tmp_path):
    text = "\n".join(";".join(cell or "" for cell in row) for row in top() + ROWS)
    assert sure(read(rubric, tmp_path, text, "0231045.csv")[0]) == FILLED


def test_given_data_is_never_an_answer(rubric, tmp_path):
    given = [["N", "Lực dọc", "N", 400, "kN"], ["2.w_1", None, "w_1", 20, "g"], [None, "Bề rộng", "b", 2, "m"]]
    submission, found = read(rubric, tmp_path, workbook(top() + given + ROWS))
    assert (sure(submission), doubted(submission), found) == (FILLED, {}, [])


def test_a_changed_unit_counts_and_a_value_beside_its_cell_goes_to_review(rubric, tmp_path):
    rows = [["1.e_l", "", "e_l", "6,8", "cm"], ["1.p_max", "", "p", None, "154,3"], ["2.W", "", "W", None, "%", 19.4]]
    submission, _ = read(rubric, tmp_path, workbook(top() + rows))
    assert (sure(submission), list(doubted(submission))) == ({"1.e_l": "6,8 cm"}, ["1.p_max", "2.W"])


def test_an_untouched_handout_is_blank_unless_another_sheet_has_work(rubric, tmp_path):
    empty = top() + [[*row[:3], None, row[4]] for row in ROWS]
    submission, found = read(rubric, tmp_path, workbook(empty))
    assert (submission.responses, found) == ({}, ["blank_paper"])
    assert list(doubted(read(rubric, tmp_path, workbook(empty, [["e_l", 5]]))[0])) == STEPS


@pytest.mark.parametrize(
    "text",
    [
        "1.e_l;6,8 cm\n2.A;2,25\n",
        "step;answer\n1.e_l;6,8 cm\n2.A;2,25\n",
        "name;value;unit\ne_l;6,8;cm\n2.A;2,25;\n",
        "id;1\ne_l;6,8;cm\nN;385;kN\np_max;;kPa\nCâu 2\nA;2,25;m2\n",
        "Bài thi giữa kỳ\nHọ và tên: Mai\n1;Độ lệch tâm;e_l;=;6,8;cm\n2;Diện tích;2.A;=;2,25\n",
        "Câu;Ký hiệu;Đơn vị;Giá trị\n1a;e_l;cm;6,8\nCâu 2;A;m2;2,25\n",
        "e_l (cm);6,8;;2.A;2,25\n",
        "1a;cm;6,8\n2.A = 2,25\n",
    ],
)
def test_any_list_of_labels_and_values_is_read(rubric, tmp_path, text):
    submission, found = read(rubric, tmp_path, text, "s01.csv" if "id;" not in text else "1.csv")
    assert (sure(submission), doubted(submission), found) == ({"1.e_l": "6,8 cm", "2.A": "2,25"}, {}, [])


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("1.e_l,0,068\n1.p_max,154,3\n", "1.e_l"),
        ("step,answer\n1.e_l,0,068\n", "1.e_l"),
        ("step,answer,unit\n1.e_l,0,068,m\n", "1.e_l"),
        ("1.e_l;1\n1.e_l;2\n", "1.e_l"),
        ("1.e_l;1\np_mx;2\n", "1.p_max"),
        ("1.e_l;1\nA;2\n", "2.A"),
    ],
)
def test_what_is_unclear_goes_to_review(rubric, tmp_path, text, step):
    assert step in doubted(read(rubric, tmp_path, text, "s01.csv")[0])


@pytest.mark.parametrize("text", ["1.e_l,1.p_max\n1,2\n", "MSSV,1.e_l,1.p_max\n0231045,1,2\n"])
def test_one_students_answers_may_run_across(rubric, tmp_path, text):
    submission, _ = read(rubric, tmp_path, text, "0231045.csv")
    assert (submission.id, sure(submission)) == ("0231045", {"1.e_l": "1", "1.p_max": "2"})


def test_a_solution_typed_down_a_column_is_read_as_writing(rubric, tmp_path):
    book = workbook([["Câu 1"], ["Ta có e_l = 26/385 = 0,068 m"], [], ["Vậy p_max = 154,3 kPa"]])
    submission, _ = read(rubric, tmp_path, book, "s01.xlsx")
    assert (list(sure(submission)), submission.responses["1.p_max"].place) == (["1.e_l", "1.p_max"], "s01.xlsx:4")


def test_a_list_of_labels_saved_as_text_is_read(rubric, tmp_path):
    assert sure(read(rubric, tmp_path, "1.e_l;1\n1.p_max;2\n", "s01.txt")[0]) == {"1.e_l": "1", "1.p_max": "2"}


def test_an_answer_sheet_of_a_newer_format_is_not_guessed_at(rubric, tmp_path):
    book = WorkbookWriter(stamp="answer-sheet-2")
    book.sheet("Answers", [9, 9]).put_row(0, ["1.e_l", 0.068])
    intake = collect(rubric, folder(tmp_path, {"s01.xlsx": book.finish()}))
    assert (answers(intake), problems(intake)) == ({"s01": {}}, [("s01.xlsx", "stored.newer")])
