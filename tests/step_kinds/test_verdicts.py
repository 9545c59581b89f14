import pytest

from tests.rubrics import marks, solved, statuses

CHECK = """
- {name: R, formula: 500, points: 1}
- {name: ok, verdict: R >= 480, holds: [ổn định, đạt], fails: bị trượt, points: 1}
"""
SOIL = """
- {name: I_L, formula: 0.17, points: 1}
- name: soil
  text: Tên đất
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


@pytest.mark.parametrize(
    "response",
    "kh đạt; k0 đạt; 0 đạt; khộng đạt; chả đạt; un-safe; N.OK; ≠ OK; phải tăng tiết diện mới đạt; kém an toàn; "  # noqa: SIM905
    "needs a bigger section to be safe; vượt quá giới hạn an toàn; chỉ đạt 80% yêu cầu; The safe limit is exceeded; "
    "too weak to be safe; ứng suất đạt 159 MPa; Kiểm tra điều kiện an toàn: 300 > 235; nen dat yeu; "
    "đạt, cần tăng thép; kém ổn định".split("; "),
)
def test_a_passing_word_among_strange_ones_is_not_a_pass(response):
    assert verdict(response) == "review"


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("Kiểm tra ổn định: đạt", "correct"),
        ("R = 500 kN > 480 kN đạt yêu cầu", "correct"),
        ("Kết luận = thỏa mãn điều kiện", "correct"),
        ("The section is adequate.", "correct"),
        ("Không, bị trượt", "wrong"),
        ("isnt safe", "wrong"),
    ],
)
def test_everyday_words_and_the_comparison_itself_are_harmless(response, status):
    assert verdict(response) == status


def test_a_misspelt_class_is_not_taken_for_a_shorter_one():
    assert [statuses(solved(SOIL), state=text)["soil"] for text in ("nữa cứng", "1/2 cung")] == ["review", "review"]


def test_a_verdict_must_agree_with_the_number_that_was_written():
    solution = solved("- {name: u, formula: 1.04, decimals: 1}\n- {name: ok, verdict: u <= 1, points: 1}")
    assert statuses(solution, u=1.04, ok="OK") == {"ok": "wrong"}
    assert [statuses(solution, u="1.0", ok=word)["ok"] for word in ("OK", "not OK")] == ["correct", "correct"]


def test_a_written_value_shows_which_method_or_substitute_was_used():
    steps = """
    - {name: a, formula: 10, also: 15, substitute: 20, points: 1}
    - {name: b, formula: 2*a, points: 1}
    - {name: ok, verdict: b <= 24, points: 1}
    """
    solution = solved(steps)
    papers = [{"a": 10, "ok": "no"}, {"a": 15, "ok": "yes"}, {"b": 40, "ok": "yes"}, {"a": 10, "b": 20, "ok": "no"}]
    assert [statuses(solution, **paper)["ok"] for paper in papers] == ["wrong"] * 4
    assert statuses(solution, a=15, ok="no")["ok"] == "correct"
    assert statuses(solution, a=10, b=40)["b"] == "wrong"
