import pytest

from tests.rubrics import marks, solved, statuses

TOP = """
selections:
  bars:
    written: '{n}Ø{d}'
    parts: {n: 1 to 6, d: 16; 18; 20; 22; 25 mm}
    value: n*pi*d^2/4
    terms: 2
  mesh:
    written: 'Ø{d}s{s}'
    parts: {d: 6; 8; 10 mm, s: 100 to 200 by 20 mm}
    value: pi*d^2/4 * (1 m)/s
"""
# 2Ø25+1Ø20 is 12.96 cm², 3Ø25 is 14.73 cm², 3Ø20 is 9.42 cm², Ø8s160 is 3.14 cm².
STEPS = """
- {name: A_s, formula: 12.81 cm^2, unit: cm^2, points: 1}
- name: A
  choose: bars
  unit: cm^2
  require: [A >= A_s, A <= 1.3*A_s, sum(A.n) >= 3]
  key: sum(A.n) = 3
  points: 1
- {name: F, formula: A * 28 kN/cm^2, unit: kN, points: 1}
- {name: slab, choose: mesh, unit: cm^2, require: [slab >= 3 cm^2, slab.s >= 120 mm], points: 1}
"""
PILES = """
- {name: need, formula: 33.2, points: 1}
- {name: n, choose: integer, require: [n >= need, n <= 1.25*need], key: 'ceil(need, 4)', points: 1}
- {name: P, formula: 3600/n, points: 1}
"""


@pytest.mark.parametrize(
    "response",
    [
        "2Ø25+1Ø20",
        "2d25 + 1d20",
        "1Φ20 + 2Φ25",
        r"2\phi 25 + 1\phi 20",
        "3 phi 25",
        "3D25",
        "2φ25 và 1φ20",
        "Chọn 3Ø25 có As = 14,73 cm2",
        "3 thanh Ø25",
        r"3\varnothing25",
    ],
)
def test_any_selection_that_meets_the_conditions_is_correct(response):
    assert statuses(solved(STEPS, TOP), A=response) == {"A": "correct"}


@pytest.mark.parametrize("response", ["Φ8s160", "d8a160", "Ø8@160", "phi 10 a 200"])
def test_a_spacing_is_read_in_its_usual_spellings(response):
    assert statuses(solved(STEPS, TOP), slab=response) == {"slab": "correct"}


@pytest.mark.parametrize(
    ("response", "condition"), [("3Ø20", "A ≥ A_s"), ("6Ø25", "A ≤ 1.3 × A_s"), ("2Ø30", "sum(n) ≥ 3")]
)
def test_a_wrong_selection_is_told_the_condition_that_it_fails(response, condition):
    mark = marks(solved(STEPS, TOP), A=response)["A"]
    assert mark.status == "wrong"
    assert condition in mark.reason


@pytest.mark.parametrize(
    "response",
    [
        "3Ø25 hoặc 4Ø22",
        "3Ø25, 4Ø22",
        "14,73",
        "2Ø25 và Ø20",
        "2Ø25 thêm 1 cây 20",
        "2Ø22 lớp trên và 2Ø22 lớp dưới",
        "3Ø25 không đủ",
        "3Ø25 (loại)",
        "3Ø24",
        "3Ø25+Ø20",
        "2x3Ø25",
        "không chọn 3Ø25",
    ],
)
def test_a_doubtful_selection_goes_to_review(response):
    assert statuses(solved(STEPS, TOP), A=response) == {"A": "review"}


def test_the_key_makes_its_own_choice_by_its_rule():
    values = solved(STEPS, TOP).values
    assert (values["1.A"].text, values["1.slab"].text) == ("2Ø25+1Ø20", "Ø8s160")
    assert solved(STEPS.replace("12.81", "9"), TOP).values["1.A"].text == "3Ø20"


def test_a_selection_follows_through_from_the_students_own_need():
    assert statuses(solved(STEPS, TOP), A_s=9, A="3Ø20") == {"A_s": "wrong", "A": "follow_through"}
    assert statuses(solved(STEPS, TOP), A_s=20, A="3Ø25") == {"A_s": "wrong", "A": "review"}


def test_later_steps_use_the_students_choice():
    mark = marks(solved(STEPS, TOP), A="3Ø25", F=412.3)["F"]
    assert (mark.status, mark.expected) == ("correct", pytest.approx(412.33, abs=0.01))
    assert statuses(solved(PILES), n="40 piles", P=90) == {"n": "correct", "P": "correct"}
    assert statuses(solved(PILES), n=30, P=120) == {"n": "wrong", "P": "follow_through"}


def test_a_value_for_another_choice_than_the_one_stated_goes_to_review():
    assert statuses(solved(PILES), n=40, P=100)["P"] == "review"
    assert statuses(solved(PILES), P=90) == {"P": "review"}
    assert statuses(solved(PILES), P=100) == {"P": "correct"}


def test_a_count_must_be_whole():
    assert statuses(solved(PILES), n=34.5) == {"n": "wrong"}
