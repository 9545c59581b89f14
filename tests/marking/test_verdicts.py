import pytest

from tests.rubrics import marks, solved, statuses

CHECK = """
- {name: R, formula: 500, points: 1}
- {name: ok, verdict: R >= 480, holds: [ổn định, đạt], fails: bị trượt, points: 1}
"""
SOIL = """
- {name: I_L, formula: 0.17, points: 1}
- name: soil
  points: 1
  values:
    - name: kind
      cases: [{when: 1 > 2, answer: sét}, {answer: [sét pha, á sét]}]
    - name: state
      cases:
        - {when: I_L < 0, answer: cứng}
        - {when: I_L <= 0.25, answer: nửa cứng}
        - {answer: dẻo cứng}
"""


def verdict(response, **others):
    return statuses(solved(CHECK, "language: vi"), ok=response, **others).get("ok", "blank")


@pytest.mark.parametrize(
    "response",
    [
        "đạt",
        "ĐẠT",
        "dat",
        "Thoả mãn.",
        "thoa man",
        "OK",
        "Yes",
        "ổn định",
        "không bị trượt",
        "500 > 480 => đạt",
        "Vậy tiết diện đảm bảo khả năng chịu lực",
        r"\text{đạt}",
        "đạt, không cần tăng thép",
        "it is safe",
    ],
)
def test_ways_to_say_that_it_holds(response):
    assert verdict(response) == "correct"


@pytest.mark.parametrize(
    "response",
    [
        "không đạt",
        "khong dat",
        "KHÔNG THỎA MÃN",
        "chưa đạt",
        "ko đạt",
        "không",
        "not OK",
        "isn't safe",
        "unsafe",
        "bị trượt",
        "không ổn định",
        "không đảm bảo an toàn",
        "không đạt điều kiện an toàn",
        "không được an toàn",
        "does not pass",
    ],
)
def test_a_negation_is_never_taken_for_agreement(response):
    assert verdict(response) == "wrong"


@pytest.mark.parametrize(
    "response",
    [
        "đạt hoặc không đạt",
        "đạt / không đạt",
        "đạt?",
        "có lẽ đạt",
        "không phải là không đạt",
        "đất",
        "k đạt",
        "gần đạt",
        "đạt hay không",
        "đạt: không",
        "500",
        "I do not think it is safe",
        "mất ổn định",
        "đạt nhưng bị trượt",
        "nếu đạt",
    ],
)
def test_an_unclear_verdict_goes_to_review(response):
    assert verdict(response) == "review"


def test_a_verdict_is_judged_on_the_students_own_numbers():
    assert verdict("không đạt", R=450) == "follow_through"
    assert verdict("đạt", R=450) == "wrong"
    assert verdict("đạt", R=600) == "correct"
    assert verdict("không đạt", R=0) == "review"


def test_honest_rounding_may_tip_a_verdict():
    solution = solved("- {name: a, formula: 0.449, decimals: 2}\n- {name: ok, verdict: a >= 0.45, points: 1}")
    assert [statuses(solution, ok=word)["ok"] for word in ("yes", "no")] == ["correct", "correct"]


@pytest.mark.parametrize(
    ("response", "status", "points"),
    [
        ("Đất sét pha ở trạng thái nửa cứng", "correct", 1),
        ("a set, nua cung", "correct", 1),
        ("sét, nửa cứng", "partial", 0.5),
        ("sét pha, cứng", "partial", 0.5),
        ("sét, dẻo cứng", "wrong", 0),
        ("không phải sét pha, nửa cứng", "review", 0),
        ("sét pha, nửa cứng đến dẻo cứng", "review", 0),
    ],
)
def test_one_sentence_answers_two_classifications(response, status, points):
    mark = marks(solved(SOIL), soil=response)["soil"]
    assert (mark.status, mark.points) == (status, points)


def test_a_later_formula_follows_the_students_classification():
    steps = """
    - {name: kind, cases: [{when: 2 > 1, answer: large}, {answer: small}], points: 1}
    - {name: x, formula: 'if(kind = "large", 10, 20)', points: 1}
    """
    assert statuses(solved(steps), kind="small", x=20) == {"kind": "wrong", "x": "follow_through"}
