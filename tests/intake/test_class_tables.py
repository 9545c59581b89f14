from datetime import datetime

import pytest
import xlsxwriter

from grader.errors import GraderError
from grader.intake import collect
from tests.intake.samples import ROSTER, STEPS, answers, doubted, fates, folder, problems, student, workbook, write

CLEAN = {"0231045": {"1.e_l": "0,068", "1.p_max": "154,3"}, "0231048": {"1.p_max": "160"}}


def table(rubric, tmp_path, content, name="class.csv", roster=None, **options):
    roster = write(tmp_path / "roster.csv", roster) if roster else None
    return collect(rubric, write(tmp_path / name, content), roster=roster, **options)


@pytest.mark.parametrize(
    "header",
    [
        "id;1.e_l;1.p_max",
        "ID;1.E_L;1.P_MAX",
        "# Synthetic students; none is real\nMSSV;e_l;pmax",
        "BẢNG BÀI LÀM;;\n;;\nMã SV;1a;1b",
        "Nhập MSSV của bạn *;Câu 1a (0,5 điểm);Câu 1b: Tính áp lực dưới đáy móng",
        "Student ID;e_l (m);p_{\\max} [kPa]",
        "id;Độ lệch tâm;Tính áp lực lớn nhất p_max",
        "id;Câu 1;\n;e_l;p_max",
        "id;1.e_l;1.p_max\n;m;kPa",
    ],
)
def test_every_header_gives_the_responses_of_the_clean_table(rubric, tmp_path, header):
    intake = table(rubric, tmp_path, f"{header}\n0231045;0,068;154,3\n;;\n0231048;-;160\nTrung bình;0,068;157\n")
    assert (answers(intake), problems(intake)) == (CLEAN, [])


@pytest.mark.parametrize("name", ["class.txt", "class.tsv", "class.xls"])
def test_tab_separated_unicode_text_is_a_table_under_any_name(rubric, tmp_path, name):
    content = "id\t1.e_l\t1.p_max\r\n0231045\t0,068\t154,3\r\n0231048\t\t160\r\n".encode("utf-16")
    assert answers(table(rubric, tmp_path, content, name)) == CLEAN


def test_tables_in_a_folder_join_each_other_and_the_papers(rubric, tmp_path):
    files = {"q1.csv": "id,1.e_l\ns1,1\ns2,2\n", "q2.xlsx": workbook([["id", "2.W"], ["s1", "3"]]), "s3.txt": "2.W = 4"}
    intake = collect(rubric, folder(tmp_path, files))
    assert {name: list(given) for name, given in answers(intake).items()} == {
        "s1": ["1.e_l", "2.W"],
        "s2": ["1.e_l"],
        "s3": ["2.W"],
    }
    assert (set(fates(intake).values()), problems(intake)) == ({"graded"}, [])


def test_a_headings_unit_goes_to_bare_numbers_only(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id;e_l (cm);W (%)\ns1;6,8;0,194\ns2;0,068 m;19,4\n")
    assert answers(intake) == {"s1": {"1.e_l": "6,8 cm", "2.W": "0,194"}, "s2": {"1.e_l": "0,068 m", "2.W": "19,4"}}


@pytest.mark.parametrize(("text", "read"), [("６.８", "6.8 cm"), ("sqrt(46)", "sqrt(46) cm"), ("6,8.", "6,8 cm")])
def test_any_value_without_a_unit_takes_the_headings(rubric, tmp_path, text, read):
    assert answers(table(rubric, tmp_path, f"id;e_l (cm)\ns1;{text}\n")) == {"s1": {"1.e_l": read}}


def test_a_headings_wrong_unit_is_not_held_against_the_student(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id;e_l (kg)\ns1;0,068\ns2;6,8 cm\n")
    assert [list(doubted(each)) for each in intake.submissions] == [["1.e_l"], []]


def test_a_table_may_have_a_row_for_each_answer(rubric, tmp_path):
    content = "id;step;answer\n0231045;1.e_l;0,068\n0231048;p_max;160\n0231045;1b;154,3\n"
    assert answers(table(rubric, tmp_path, content)) == CLEAN


def test_addresses_put_into_lower_case_are_steps_and_not_parts(rubric, tmp_path):
    assert answers(table(rubric, tmp_path, "id,2.w,1.a\ns1,1,2\n")) == {"s1": {"2.W": "1", "1.A": "2"}}
    assert answers(table(rubric, tmp_path, "id,1.a\ns1,1\n")) == {"s1": {"1.e_l": "1"}}


def test_ids_may_be_spelled_like_steps_and_points_are_not_answers(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id,1.e_l,1.p_max (điểm)\nA,1,0.5\nW,2,0.5\n")
    assert answers(intake) == {"A": {"1.e_l": "1"}, "W": {"1.e_l": "2"}}


def test_a_question_over_its_columns_settles_a_shared_name(rubric, tmp_path):
    intake = table(rubric, tmp_path, ",Câu 1,,Câu 2\nid,e_l,A,A\ns1,1,2,3\n")
    assert answers(intake) == {"s1": {"1.e_l": "1", "1.A": "2", "2.A": "3"}}


def test_columns_can_be_mapped(rubric, tmp_path):
    columns = {"người làm": "id", "Lệch (cm)": "1.e_l", "1.p_max": "ignore", "D": "W"}
    intake = table(rubric, tmp_path, "Người làm,Lệch (cm),1.p_max,\ns1,6.8,2,19.4\n", columns=columns)
    assert (answers(intake), problems(intake)) == ({"s1": {"1.e_l": "6.8 cm", "2.W": "19.4"}}, [])


@pytest.mark.parametrize(
    ("content", "columns", "words"),
    [
        ("id,x\ns1,1\n", {"x": "1.p_mx"}, "1.p_max"),
        ("id,1.e_l\ns1,1\n", {"y": "1.p_max"}, "no table has a column headed “y”"),
        ("id,first,second\ns1,1,2\ns2,1,2\n", {}, r"no heading names a step of the rubric \(first, second\)"),
        ("who,1.e_l,1.p_max\ns1,1,2\ns2,1,2\n", {}, "HEADING=id"),
        ("1.e_l,1.p_max\n1,2\n1,2\n", {}, "HEADING=id"),
        ("ID,Start time,Completion time,1.e_l,1.p_max\n1,,,1,2\n2,,,1,2\n", {}, "HEADING=id"),
        ("id,1.e_l\n", {}, "no students"),
        (ROSTER, {}, "--roster"),
        ("", {}, "class.csv"),
    ],
)
def test_a_table_that_cannot_be_graded_is_refused_with_the_remedy(rubric, tmp_path, content, columns, words):
    with pytest.raises(GraderError, match=words):
        table(rubric, tmp_path, content, columns=columns)


def test_numbers_are_exact_and_percent_cells_keep_their_sign(rubric, tmp_path):
    rows = [["id", *STEPS], [231045, 6.8, 0.1 + 0.2, 0.194, 2.5]]
    book = workbook(rows, formats={"B2": '0.0" cm"', "C2": "0%", "D2": "0.0%", "E2": "0.00"})
    intake = table(rubric, tmp_path, book, "class.xlsx", ROSTER)
    assert answers(intake) == {"0231045": {"1.e_l": "6.8 cm", "1.p_max": "0.3", "2.W": "19.4%", "2.A": "2.50"}}
    responses = intake.submissions[0].responses
    assert (all(response.exact for response in responses.values()), responses["2.W"].place) == (True, "class.xlsx!D2")


def test_a_cell_that_excel_spoiled_is_worked_out_or_goes_to_review(rubric, tmp_path):
    rows = [["id", *STEPS], ["s1", "=26/385", datetime(2026, 2, 1), "#DIV/0!", "=B2*2"]]
    intake = table(rubric, tmp_path, workbook(rows), "class.xlsx")
    assert answers(intake) == {"s1": {"1.e_l": "26/385"}}
    assert list(doubted(intake.submissions[0]).values()) == [
        "intake.doubt_date",
        "intake.doubt_error",
        "intake.doubt_formula",
    ]


def test_a_formulas_stored_result_is_used_unless_it_is_a_placeholder(rubric, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "class.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "1.e_l", "1.p_max"])
        sheet.write_row(1, 0, ["s1", "=SQRT(2)"])
        sheet.write_formula(1, 2, "=SQRT(4)", None, 2)
    intake = collect(rubric, tmp_path / "class.xlsx")
    assert (answers(intake), list(doubted(intake.submissions[0]))) == ({"s1": {"1.p_max": "2"}}, ["1.e_l"])


@pytest.mark.parametrize("text", ["1-Feb", "01-Thg2", "02/01/2026", "2026-02-01 00:00:00", "#VALUE!", "#####"])
def test_a_spoiled_cell_is_still_doubted_once_saved_as_csv(rubric, tmp_path, text):
    assert list(doubted(table(rubric, tmp_path, f"id,1.e_l\ns1,{text}\n").submissions[0])) == ["1.e_l"]


def test_an_unquoted_decimal_comma_holds_back_that_row_alone(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id,1.e_l,1.p_max\ns1,0,068,\ns2,1,2\ns3,'-3\ns4,1,2\n")
    assert answers(intake)["s1"] == {}
    assert (answers(intake)["s3"], problems(intake)) == ({"1.e_l": "-3"}, [("class.csv", "row_slipped")])


def test_a_repeated_id_keeps_only_what_its_rows_agree_on(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id,1.e_l,1.p_max,2.W\ns1,1,2,3\ns1,1,5,\n")
    assert (answers(intake), problems(intake)) == ({"s1": {"1.e_l": "1"}}, [("class.csv", "repeated_rows")])


def test_rows_without_a_usable_id_are_kept_apart(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id,1.e_l\n,1\n2.31E+11,2\n2.31E+11,3\n../x,4\n")
    assert list(answers(intake)) == ["class.csv-2", "class.csv-3", "class.csv-4", "../x"]
    assert [key for _, key in problems(intake)] == ["row_no_id", "id_spoiled", "id_spoiled"]


def test_an_id_with_a_classmates_name_goes_to_review(rubric, tmp_path):
    intake = table(rubric, tmp_path, "MSSV,Họ tên,1.e_l\n0231045,Đỗ Mạnh Hùng,1\n", roster=ROSTER)
    assert (answers(intake), problems(intake)) == ({"0231045": {}}, [("class.csv", "contradiction")])


def test_a_row_marked_absent_is_absent_and_an_empty_one_is_blank(rubric, tmp_path):
    intake = table(rubric, tmp_path, "id,Đề,1.e_l,Ghi chú\ns1,,vắng,\ns2,,,Vắng thi\ns3,44,,\n")
    assert [(each.absent, each.stated_variant) for each in intake.submissions] == [
        (True, ""),
        (True, ""),
        (False, "44"),
    ]


FORM = "Timestamp,Total score,MSSV,MSSV [Score],Họ và tên,1a,1a [Score],1a [Feedback]\n"


@pytest.mark.parametrize(
    ("times", "names", "expected"),
    [
        (("2026/03/05 1:00:00 PM GMT+7", "2026/03/05 9:00:00 AM GMT+7"), ("Mai", "Mai"), {"1.e_l": "1"}),
        (("28/02/2026 14:00:00", "01/03/2026 09:00:00"), ("Mai", "mai"), {"1.e_l": "2"}),
        (("02/03/2026 14:00:00", "03/02/2026 09:00:00"), ("Mai", "Mai"), {}),
        (("28/02/2026 14:00:00", "01/03/2026 09:00:00"), ("Mai", "Hùng"), {}),
    ],
)
def test_the_latest_row_of_a_form_counts_if_that_is_certain(rubric, tmp_path, times, names, expected):
    rows = (f"{times[n]},1.00 / 1,0231045,-- / 0,{names[n]},{n + 1},1.00 / 1,\n" for n in (0, 1))
    assert answers(table(rubric, tmp_path, FORM + "".join(rows))) == {"0231045": expected}


def test_the_id_of_microsoft_forms_is_not_the_students(rubric, tmp_path):
    header = ["ID", "Start time", "Completion time", "Email", "Name", "Total points", "e_l", "Points - e_l"]
    row = [1, datetime(2026, 3, 5, 9), datetime(2026, 3, 5, 10), "0231045@example.edu", "", 0, "0,068", 0]
    intake = table(rubric, tmp_path, workbook([header, row]), "form.xlsx", ROSTER)
    assert (answers(intake), problems(intake)) == ({"0231045": {"1.e_l": "0,068"}}, [])


def test_a_moodle_quiz_is_matched_by_order_and_prefers_a_finished_attempt(rubric, tmp_path):
    content = """\
Last name,First name,ID number,State,Started on,Completed,Time taken,Grade/10.00,Response 1,Response 2
Trần,Thị Mai,s1,Finished,5 March 2026  9:00 AM,5 March 2026  9:09 AM,9 mins,7.5,part 1: 1; part 2: ,part 1: 3; part 2: 4
Trần,Thị Mai,s1,In progress,6 March 2026  9:00 AM,-,-,-,-,-
Lê,An,s2,In progress,6 March 2026  9:00 AM,-,-,-,part 1: 1; part 2: 2,-
Overall average,,,,,,,7.50,,
"""
    intake = table(rubric, tmp_path, content)
    assert answers(intake) == {"s1": {"1.e_l": "1", "2.W": "3", "2.A": "4"}, "s2": {}}
    assert doubted(student(intake, "s2"))["1.e_l"] == "intake.doubt_unfinished"
    assert "Response 2 part 1 → 2.W" in intake.notices[0].text()


def test_canvas_points_columns_are_not_answers(rubric, tmp_path):
    content = (
        "name,id,sis_id,section,submitted,attempt,701: e_l?,1.0,702: p_max?,1.0,n correct,score\n"
        "Mai,5012,0231045,A,2026-03-05 10:00:00 UTC,2,0.068,1.0,154.3,0.0,1,1\n"
        "Mai,5012,0231045,A,2026-03-05 09:00:00 UTC,1,9,0.0,9,0.0,0,0\n"
    )
    intake = table(rubric, tmp_path, content)
    assert (answers(intake), problems(intake)) == ({"0231045": {"1.e_l": "0.068", "1.p_max": "154.3"}}, [])


def test_a_whole_question_in_one_box_is_read_as_a_worked_solution(rubric, tmp_path):
    intake = table(rubric, tmp_path, 'id,Câu 2\ns1,"W = 19,4%\nA = 2,25"\ns2,17\n')
    assert list(answers(intake)["s1"]) == ["2.W", "2.A"]
    assert list(doubted(student(intake, "s2"))) == ["2.W", "2.A"]
