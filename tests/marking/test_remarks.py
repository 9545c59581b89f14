"""Senses and unknown words in the steps of a rubric, and the questions that they raise for the class."""

import random

import pytest

from grader.marking.student import mark_submission
from grader.marking.submission import Response, Submission
from tests.rubrics import errors, marks, solved, statuses, text_of


def member(key="-84 kN", more=""):
    steps = f"""
    - {{name: F, formula: {key}, unit: kN, points: 1, {more}}}
    - {{name: G, formula: F + 100 kN, unit: kN, points: 1}}
    """
    return solved(steps)


def marked(solution, text, answers=None):
    """The first step's status, and the questions raised."""
    result = mark_submission(solution, Submission("synthetic", {"1.F": Response(text)}), answers)
    return result.marks[0].status, result.questions


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("-84 kN", "correct"),
        ("84 kN (compression)", "correct"),
        ("84 kN C", "correct"),
        ("84 C", "correct"),
        ("84 kN (nén)", "correct"),
        ("84 kN (N)", "correct"),
        ("-84 kN (C)", "correct"),
        ("Compression: 84000 N", "correct"),
        ("Tension = -84 kN", "correct"),
        ("84 kN", "wrong"),
        ("84 kN (T)", "wrong"),
        ("84 kN kéo", "wrong"),
        ("90 kN (C)", "wrong"),
        ("-84 kN (tension)", "review"),
        ("84 kN downward", "review"),
        ("84 kN (T) (C)", "review"),
    ],
)
@pytest.mark.parametrize("setting", ["positive: tension", "positive: kéo", "negative: compression"])
def test_a_declared_sense_gives_the_sign(setting, response, status):
    assert statuses(member(more=setting), F=response) == {"F": status}


@pytest.mark.parametrize(
    ("response", "status"),
    [("Uplift: 84 kN", "review"), ("Force in member BC = 84 kN", "correct"), ("Up: 84 kN", "review")],
)
def test_where_senses_matter_a_label_may_hide_one(response, status):
    assert statuses(member("84 kN", "positive: down"), F=response) == {"F": status}


def test_a_lone_t_may_be_tension_or_tonnes():
    assert statuses(member("84 kN", "positive: tension"), F="84 T") == {"F": "review"}
    assert statuses(member("84 kN", "positive: tension"), F="8.57 T") == {"F": "correct"}


def test_a_reversed_sense_is_named_and_followed_through_with_either_sign():
    solution = member("84 kN", "positive: tension")
    assert marks(solution, F="84 kN (C)")["F"].reason == "The size is right, but the sense is reversed."
    assert statuses(solution, F="84 kN (C)", G=16) == {"F": "wrong", "G": "follow_through"}
    assert statuses(solution, F="90 kN (C)", G=190) == {"F": "wrong", "G": "follow_through"}


def test_an_exam_may_declare_several_pairs_and_a_step_may_replace_them():
    steps = """
    - {name: A, formula: -3 kN, unit: kN, points: 1}
    - {name: M, formula: -5 kN*m, unit: kN*m, points: 1}
    - {name: B, formula: 3 kN, unit: kN, positive: down, points: 1}
    - {name: C, formula: -3 kN, unit: kN, positive: off, points: 1}
    """
    found = statuses(solved(steps, "positive: [up, clockwise]"), A="3 kN ↓", M="5 kNm ccw", B="3 kN ↓", C="3 kN ↓")
    assert found == {"A": "correct", "M": "correct", "B": "correct", "C": "review"}


def test_a_rubric_may_name_a_pair_of_its_own():
    solution = member(more="positive: towards the soil, negative: away from the soil")
    responses = ("84 kN away from the soil", "84 kN (towards the soil)")
    assert [statuses(solution, F=text)["F"] for text in responses] == ["correct", "wrong"]


def test_a_sense_with_no_known_opposite_is_a_warning_and_a_contradiction_an_error():
    assert "negative:" in member(more="positive: tensoin").rubric.warnings[0].text()
    step = "- {name: F, formula: 1, positive: tension, negative: kéo}"
    assert "both positive and negative" in errors(text_of(step))[0]


def test_an_ignored_sign_makes_any_sense_harmless():
    assert statuses(member(more="ignore_sign: true"), F="84 kN (T)") == {"F": "correct"}


def test_one_answer_settles_an_undeclared_sense_for_every_way_to_say_it():
    responses = ("84 kN (C)", "84 kN nén", "84 kN tension")
    (question,) = {question for text in responses for question in marked(member(), text)[1]}
    assert question.text.text() == "Is tension positive in 1.F?"
    for answer, expected in (
        (None, ["review"] * 3),
        (True, ["correct", "correct", "wrong"]),
        (False, ["wrong", "wrong", "correct"]),
    ):
        answers = {} if answer is None else {question.key: answer}
        assert [marked(member(), text, answers)[0] for text in responses] == expected


def test_a_wrong_size_needs_no_question():
    assert marked(member(), "90 kN (C)") == ("wrong", ())


def test_a_later_step_waits_for_the_sense_that_it_may_follow_from():
    assert statuses(member(), F="84 kN (T)", G=184) == {"F": "review", "G": "review"}
    assert statuses(member(), F="84 kN (C)", G=16) == {"F": "review", "G": "correct"}


def test_one_answer_settles_unknown_words():
    (question,) = marked(member("84 kN"), "84 kN per pile")[1]
    assert question.text.text() == "Do the words “per pile” change anything?"
    responses = ("84 kN per pile", "84 kN/pile", "21 kN Per Pile")
    assert [marked(member("84 kN"), text, {question.key: False})[0] for text in responses] == [
        "correct",
        "correct",
        "wrong",
    ]
    assert [marked(member("84 kN"), text, {question.key: True})[0] for text in responses] == [
        "wrong",
        "wrong",
        "review",
    ]
    # An answer in one run says nothing of a run without it.
    assert marked(member("84 kN"), "84 kN per pile")[0] == "review"


@pytest.mark.parametrize(
    ("key", "text", "response", "status"),
    [
        ("84 kN", "Load per pile", "84 kN per pile", "correct"),
        ("84 kN", "Compressive force", "Compressive force = 84 kN", "correct"),
        ("84 kN", "Compressive force", "84 kN (compressive)", "review"),
        ("-84 kN", "Radial force", "84 kN radial", "review"),
        ("84 kN", "Total load, with 21 kN per pile", "84 kN per pile", "review"),
        ("84 kN", "RMS force", "84 kN rms", "correct"),
        ("84 kN", "Force", "F/2 = 84 kN", "review"),
        ("84 kN", "Force", "2F = 168 kN", "review"),
        ("84 kN", "Force", "P/2 = 84 kN", "correct"),
        ("84 kN", "Force (seaward or landward)", "84 kN landward", "review"),
    ],
)
def test_the_words_of_a_step_are_harmless_in_its_answer_unless_they_may_give_a_sign(key, text, response, status):
    assert statuses(member(key, f"text: '{text}'"), F=response) == {"F": status}


def test_another_substance_or_currency_than_the_steps_goes_to_review():
    steps = """
    - {name: n, text: Amount of N2 made beside H2, formula: '0.4 [mol]', unit: mol, points: 1}
    - {name: C, formula: -120, unit: $, points: 1}
    """
    assert statuses(solved(steps), n="0.4 mol N₂", C="(120)") == {"n": "correct", "C": "correct"}
    assert statuses(solved(steps), n="0.4 mol H2", C="-120 €") == {"n": "review", "C": "review"}


RIGHT = ["84 kN", "84", "F = 84 kN", "F = 168/2 = 84000 N", "84 kN (rounded)", "Vậy F = 84 kN", r"84\,\mathrm{kN}"]
REVERSING = ["not", "minus", "compression", "C", "downward", "↓", "nén", "không phải", "thousand", "per metre", "wrong"]
EARNS = {"correct", "follow_through", "partial"}


def unknown_word(chance):
    return "".join(chance.choice("bdfgklmnprstvz") + chance.choice("aeiouăêơ") for _ in range(chance.randint(3, 4)))


def with_word(text, word, chance):
    return chance.choice(["{} {}", "{} ({})", "{}, {}", "{}; {}.", r"{} \text{{ {}}}", "{} => {}"]).format(text, word)


@pytest.mark.parametrize("setting", ["", "positive: tension"])
def test_no_added_word_is_dropped_or_turns_a_mark_into_its_opposite(setting):
    solution = member("84 kN", setting)
    for seed in range(300):
        chance = random.Random(seed)
        right, word = chance.choice(RIGHT), unknown_word(chance)
        wrong, reversed_ = right.replace("84", "97"), right.replace("84", "-84")

        def status(text, word=word, chance=chance):
            return statuses(solution, F=with_word(text, word, chance))["F"]

        assert status(right) == "review", seed
        assert status(wrong) in ("wrong", "review"), seed
        assert status(reversed_) == "review", seed
        assert status(right, chance.choice(REVERSING)) not in EARNS, seed
        assert statuses(solution, F=f"{word} {right}")["F"] in ("correct", "review"), seed
        assert statuses(solution, F=f"{word} {wrong}")["F"] in ("wrong", "review"), seed
