import pytest

from tests.intake.worked.papers import answers, find

LINES = [
    ("1.R_A = 30 kN", "1.R_A", "30 kN"),
    ("1.R_A: 30", "1.R_A", "30"),
    ("1.R_A 30 kN", "1.R_A", "30 kN"),
    ("1.R_A (N) = 30000", "1.R_A", "30000 N"),
    ("1.R_A\t30\tkN", "1.R_A", "30 kN"),
    ("1.R_A;30", "1.R_A", "30"),
    ("shape\tk x^2/2", "3.shape", "k x^2/2"),
    ("1a: 30", "1.R_A", "30"),
    ("R_A = qL/2 = 30", "1.R_A", "qL/2 = 30"),
    ("Mmax = 37,5", "1.M_max", "37,5"),
    ("M_max = 12 or 15", "1.M_max", "12 or 15"),
    ("sigma = không biết", "1.sigma", "không biết"),
    ("1.sigma = ???", "1.sigma", "???"),
    ("1c: không đạt", "1.strong", "không đạt"),
    ("1.strong = Đạt, vì sigma = 7 < 9", "1.strong", "Đạt, vì sigma = 7 < 9"),
    ("A_ch = 2Ø20+1Ø16", "1.A_ch", "2Ø20+1Ø16"),
    ("2.s = 18; 12; 6", "2.s", "18; 12; 6"),
    ("2.s[2] = 12", "2.s[2]", "12"),
    ("3.corners = x_c = 0,9; y_c = 1,2", "3.corners", "x_c = 0,9; y_c = 1,2"),
    ("3.shape = y = k x^2/2", "3.shape", "y = k x^2/2"),
    ("q = 2,25", "3.q", "2,25"),
]


@pytest.mark.parametrize("around", ["{}", "Good morning!\n{}\nThank you."], ids=["alone", "among words"])
@pytest.mark.parametrize(("line", "address", "text"), LINES)
def test_what_follows_a_label_is_the_response_as_it_stands(around, line, address, text):
    found = find(around.format(line))
    assert {key: (response.text, response.doubt) for key, response in found.responses.items()} == {
        address: (text, None)
    }
    assert found.unplaced == ()


def test_a_response_has_its_place():
    assert find("# first\n\n1.R_A = 30").responses["1.R_A"].place == "a.txt:3"


def test_comments_empty_labels_and_inputs_answer_nothing():
    found = find("# 1.R_A = 5\n1.M_max =\n1.L = 5\nL = 5 m")
    assert (found.responses, found.unplaced) == ({}, ())


@pytest.mark.parametrize("text", ["1.R_A = 30; 1.M_max = 37,5", "R_A=30;M_max=37,5", "1. R_A = 30\n2. M_max = 37,5"])
def test_answers_may_share_a_line_or_be_numbered_in_turn(text):
    assert answers(text) == {"1.R_A": "30", "1.M_max": "37,5"}


def test_one_chain_may_answer_two_steps():
    assert answers("x_c = y_c = 2") == {"3.x_c": "2", "3.y_c": "2"}


def test_a_part_label_does_not_confine_the_lines_after_it():
    assert answers("1a: 30\nI_L = 0,35") == {"1.R_A": "30", "2.I_L": "0,35"}


@pytest.mark.parametrize("label", ["1.M_mx", "M_mx", "2.M_max"])
def test_a_misspelt_label_puts_the_doubt_on_its_near_miss_only(label):
    assert answers(f"{label} = 37,5") == {"1.M_max": "?"}
    assert [place for place, _ in find(f"{label} = 37,5").unplaced] == ["a.txt:1"]


def test_a_name_that_two_questions_share_is_never_guessed():
    assert answers("A_s = 4,13") == {"1.A_s": "?", "3.A_s": "?"}


def test_a_part_with_several_marked_steps_is_never_guessed():
    assert answers("1b: 37,5") == {"1.M_max": "?", "1.sigma": "?"}


@pytest.mark.parametrize("second", ["1.R_A = 35", "1a: 31", "R_A = 3"])
def test_two_answers_to_one_step_go_to_review(second):
    assert answers(f"1.R_A = 30\n{second}") == {"1.R_A": "?"}


@pytest.mark.parametrize(("value", "expected"), [("12", "12"), ("15", "?")])
def test_a_value_given_in_a_list_and_alone_must_agree(value, expected):
    assert answers(f"2.s = 18; 12; 6\n2.s[2] = {value}")["2.s[2]"] == expected


def test_a_label_of_no_question_is_reported():
    found = find("9.x = 5")
    assert (found.responses, len(found.unplaced)) == ({}, 1)


@pytest.mark.parametrize(
    "text",
    [
        "MSSV: 0231045\nHọ và tên: Trần Thị Mai\n# Đề số 44",
        "Họ tên: Trần Thị Mai - Lớp: XD21 - Mã SV: 0231045 (Đề số 44)",
        "Name: Trần Thị Mai, Student ID: 0231045\nVariant 44",
        "Mã\xa0số\xa0sinh\xa0viên:\xa00231045\nHọ\xa0tên:\xa0Trần\xa0Thị\xa0Mai\nĐề\xa044",
        "MSSV\tHọ và tên\tSố đề\n0231045\tTrần Thị Mai\t44",
    ],
)
def test_a_paper_says_whose_it_is(text):
    found = find(text + "\n1.R_A = 30")
    assert (found.stated_id, found.stated_name, found.stated_variant) == ("0231045", "Trần Thị Mai", "44")
    assert (list(found.responses), found.unplaced) == (["1.R_A"], ())


@pytest.mark.parametrize("line", ["# Not a student: the printed key", "Soil name: clay", "Vấn đề 2 khó quá"])
def test_words_in_a_sentence_say_nothing_of_the_writer(line):
    found = find(f"{line}\n1.R_A = 30")
    assert (found.stated_name, found.stated_variant) == ("", "")


def test_a_dot_between_spaces_multiplies_numbers_but_ends_a_statement_after_a_unit():
    found = answers("Question 1\nThen R_A = 12 . 2,5 = 30 kN . W = 4 . 2 = 8 cm3")
    assert found["1.R_A"] == "30 kN"
