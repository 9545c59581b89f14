"""Synthetic papers that reorder, skip, rename and correct. The right values: R_A = 30 kN, M_max = 37,5 kNm,
sigma = 7,03 MPa, 1.A_s = 4,13 cm², T_1 = 0,25, T_2 = 1, S = 36 mm and 3.A_s = 9 cm²."""

import pytest

from grader.errors import GraderError
from tests.intake.worked.papers import answers, find


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("T_v = 0,25\nT_v = 1", {"2.T_1": "0,25", "2.T_2": "1"}),
        ("T_v = 0,25\nT_v = 3", {"2.T_1": "0,25", "2.T_2": "3"}),
        ("T_v = 1\nT_v = 0,25", {"2.T_1": "?", "2.T_2": "?"}),
        ("T_v = 0,5\nsai, tính lại:\nT_v = 1", {"2.T_1": "?", "2.T_2": "?"}),
        ("Two-way drainage:\nC = 2\nT_v = 1\nOne-way drainage:\nC = 2\nT_v = 0,25", {"2.T_1": "0,25", "2.T_2": "1"}),
        ("Tv2 = 1", {"2.T_2": "1"}),
        ("Tv1 = 1", {"2.T_1": "?", "2.T_2": "?"}),
        ("a) T_v = 0,25\nb) Above, T_v = 0,25\nT_v = 4*0,25 = 1", {"2.T_1": "0,25", "2.T_2": "1"}),
        ("Case\tT_v\nOne-way drainage\t0,25\nTwo-way drainage\t1", {"2.T_1": "0,25", "2.T_2": "1"}),
    ],
    ids=["order", "one wrong", "swapped", "corrected", "titles", "numbered", "misnumbered", "quoted", "table"],
)
def test_steps_that_share_a_symbol_are_told_apart_or_go_to_review(text, expected):
    assert answers(f"Câu 2\n{text}") == expected


def test_questions_with_no_headings_may_come_in_any_order():
    found = answers("n_req = 6,25\nA_s = 9\nx_c = 0,9\nR_A = 30\nA_s = 4,13")
    assert (found["1.A_s"], found["3.A_s"]) == ("4,13", "9")


def test_a_value_placed_by_its_neighbours_is_doubted_if_it_is_right_for_a_namesake():
    found = answers("R_A = qL/2 = 30\nA_s = M/z = 9\nI_L = 0,35")
    assert (found["1.A_s"], found["3.A_s"]) == ("?", "?")


@pytest.mark.parametrize(
    "heading", ["Question Three", "Câu ba:", "#3", "===== Câu 3 =====", "--- Q3 ---", "Ex. 3", "Back to question 3"]
)
def test_a_heading_may_be_written_in_many_ways(heading):
    assert answers(f"Question 1\nA_s = 5\n{heading}\nA_s = 6") == {"1.A_s": "5", "3.A_s": "6"}


def test_decimal_numbering_is_no_factor():
    assert answers("1.1 R_A = 31\n1.2 A_s = 5\n3.1 A_s = 6") == {"1.R_A": "31", "1.A_s": "5", "3.A_s": "6"}


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Question\tName\tValue\n1\tR_A\t31\n1\tA_s\t5\n3\tA_s\t6", {"1.R_A": "31", "1.A_s": "5", "3.A_s": "6"}),
        ("Câu 3\nSTT\tKý hiệu\tKết quả\tĐơn vị\n1\tA_s\t6\tcm2\n2\tq\t2\tkN/m", {"3.A_s": "6 cm2", "3.q": "2 kN/m"}),
    ],
    ids=["by question", "by row"],
)
def test_a_table_of_results_may_be_numbered(table, expected):
    assert answers(table) == expected


@pytest.mark.parametrize(
    "text",
    [
        "This gives a largest bending moment of 37,5 kNm",
        "largest bending moment 37,5 kNm",
        "The largest bending moment comes out as 37,5 kNm.",
        "Largest moment = 37,5 kNm",
        "37,5 kNm = M_max",
        "M_max -> 37,5 kNm",
        "M_max:\n37,5 kNm",
        "M_max(2,5) = 37,5 kNm",
        "M_max = qL²/8\nSubstituting gives 37,5 kNm",
        "M_max = 37,5 kNm = qL²/8",
        "M_max = 37,5 kNm < 50 kNm",
        "1.M_max = 37,5 kNm > 0",
        "M_max = 37,5 kNm\nAgain the limit is 50 kNm.",
        "M_max = 37,5 kNm\nSai số khoảng 1 kNm",
        "M_max = 37,5 kNm\nAnswer: this is under 50 kNm.",
    ],
)
def test_a_result_may_be_put_in_many_ways(text):
    assert answers(f"Question 1\n{text}") == {"1.M_max": "37,5 kNm"}


@pytest.mark.parametrize(("moment", "expected"), [("50", "9,38 MPa"), ("37,5", "?")])
def test_a_guess_stands_if_it_follows_from_the_students_own_work(moment, expected):
    assert answers(f"Question 1\nM_max = {moment} kNm\nstress 9,38 MPa")["1.sigma"] == expected


@pytest.mark.parametrize(
    "ending",
    [
        "or 35 kNm",
        "sorry, I meant 35 kNm",
        "(em tính nhầm, kết quả đúng là 35,5)",
        "sai, tính lại: 12*25/10 = 30",
        "Final answer: 35 kNm",
        "Edit: the largest bending moment should be 35 kNm",
    ],
)
def test_a_second_value_need_not_repeat_the_name(ending):
    assert answers(f"1.M_max = 37,5 kNm\n{ending}")["1.M_max"] == "?"


def test_a_closing_summary_may_repeat_every_question():
    text = "Câu 1\nA_s = 5 cm2\nCâu 3\nA_s = 6 cm2\nTóm lại:\nA_s = 5 cm2\nA_s = 6 cm2"
    assert answers(text) == {"1.A_s": "5 cm2", "3.A_s": "6 cm2"}


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("Câu 1\nCâu 3\nA_s = 9 cm2\nA_s = 4,13 cm2", "1.A_s"),
        ("Câu 2\nliquidity 0,350 here", "2.I_L"),
        ("Câu 1\nR_A = 60 kN\nR_left = 30 kN", "1.R_A"),
        ("Câu 1\nb) L = 12*25/8 = 37,5 kNm", "1.M_max"),
    ],
    ids=["wrong heading", "bare in a sentence", "symbol reused", "an input's letter"],
)
def test_a_right_value_that_was_not_placed_is_never_lost_in_silence(text, step):
    assert answers(text)[step] == "?"


@pytest.mark.parametrize("label", ["1.sigma", "Câu 1\nsigma"])
def test_a_value_that_is_only_used_in_working_leaves_its_step_blank(label):
    assert list(answers(f"{label} = 37,5 kNm / 0,00533 m3 = 7,03 MPa")) == ["1.sigma"]


def test_a_flood_on_one_line_costs_no_other_answer():
    found = answers("1.R_A = " + "1+" * 50_000 + "1\n1.M_max = 37,5")
    assert (found["1.R_A"], found["1.M_max"]) == ("?", "37,5")


def test_a_paper_far_longer_than_its_rubric_calls_for_is_refused():
    with pytest.raises(GraderError, match="mark it by hand"):
        find("x = 5 kN\n" * 3000)
