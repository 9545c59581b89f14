"""The pinned values were worked out with sha256sum and Perl's bigint, by the rule in docs/variants.md.

They must never be changed: handouts that have gone out depend on them.
"""

import pickle
from collections import Counter

import pytest

from grader.rubric.variants.dealing import BrokenVariant, Dealer
from tests.handout.course import DRAWN, EXAM, rubric_of

IDS = [str(2_100_000 + number) for number in range(60)]


def drawn(variants, student, exam=EXAM):
    variant = Dealer(rubric_of(variants, exam)).drawn(student)
    return {address: round(variant.solution.in_unit(address), 9) for address in variant.inputs}


def class_draws(variants, exam=EXAM):
    dealer = Dealer(rubric_of(variants, exam))
    return [dealer.drawn(student).inputs for student in IDS]


@pytest.mark.parametrize(
    ("student", "expected"),
    [
        ("0231045", {"1.N": 445, "1.M": 24, "1.b": 1.7, "2.q": 13.7, "2.l": 6.7}),
        ("B21DCCN007", {"1.N": 305, "1.M": 33, "1.b": 1.7, "2.q": 10.3, "2.l": 4.9}),
    ],
)
def test_a_draw_is_the_same_in_every_release(student, expected):
    assert drawn(DRAWN, student) == expected


@pytest.mark.parametrize(
    ("student", "condition", "expected"),
    [
        ("0231045", "N < 400 kN", {"1.N": 325, "1.M": 24, "1.b": 1.7, "2.q": 13.7, "2.l": 6.7}),
        ("B21DCCN007", "e < 7 cm", {"1.N": 430, "1.M": 27, "1.b": 1.7, "2.q": 10.3, "2.l": 4.9}),
    ],
)
def test_a_failed_condition_draws_again_only_what_it_depends_on(student, condition, expected):
    assert drawn(f"{DRAWN}  require: [{condition}]\n", student) == expected


@pytest.mark.parametrize("spelling", ["231045", "00231045", " 0231 045", "０２３１０４５"])
def test_an_id_that_lost_its_zero_gets_the_same_numbers(spelling):
    assert drawn(DRAWN, spelling)["1.N"] == 445


def test_the_case_of_an_id_does_not_matter():
    assert drawn(DRAWN, "b21dccn007")["1.N"] == 305


def test_another_seed_deals_other_numbers():
    others = class_draws(DRAWN.replace("term-1", "term-2"))
    assert all(one != other for one, other in zip(class_draws(DRAWN), others, strict=True))


def test_adding_an_input_or_reordering_changes_no_other_draw():
    before = class_draws(f"{DRAWN}  require: [e < 6 cm, V > 35 kN]\n")
    more = DRAWN.replace("  draw:\n", "  draw:\n    n: 1.1; 1.2\n")
    after = class_draws(f"{more}  require: [V > 35 kN, e < 6 cm]\n")
    assert [{a: v for a, v in each.items() if a != "n"} for each in after] == before


def test_listing_a_mistake_changes_no_draw():
    variants = f"{DRAWN}  require: [e < 6 cm]\n"
    exam = EXAM.replace("formula: M / N,", "formula: M / N, mistakes: [{formula: M / N + b}],")
    assert class_draws(variants, exam) == class_draws(variants)


def test_a_range_gives_exact_decimals_evenly_with_both_ends():
    dealer = Dealer(rubric_of("variants: {seed: s, draw: {b: 0.1 to 0.7 by 0.1}}"))
    counts = Counter(dealer.drawn(str(student)).inputs["1.b"] for student in range(1400))
    assert sorted(counts) == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    assert all(150 < count < 250 for count in counts.values())


def test_a_draw_that_breaks_a_step_is_drawn_again():
    assert {each["1.N"] for each in class_draws("variants: {seed: s, draw: {N: 0; 100; 200}}")} == {100e3, 200e3}


def test_the_solution_is_that_of_the_drawn_inputs():
    solution = Dealer(rubric_of(f"{DRAWN}  require: [N < 400 kN]\n")).drawn("0231045").solution
    assert solution.in_unit("1.p") == pytest.approx(325 / (1.15 * 1.7 * 2))
    assert solution.in_unit("2.M") == pytest.approx(13.7 * 6.7**2 / 8)


@pytest.mark.parametrize(
    ("variants", "told"),
    [
        (f"{DRAWN}  require: [N > 500 kN]\n", "N > 500 kN"),
        (f"{DRAWN}  require: [n > 2]\n", "no input that is drawn"),
        ("variants: {seed: s, draw: {N: 0}}", "step 1.e cannot be computed"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_its_cause(variants, told):
    with pytest.raises(BrokenVariant, match=told):
        drawn(variants, "1")


def test_a_worker_process_gets_the_variants_too():
    rubric = pickle.loads(pickle.dumps(rubric_of(DRAWN)))
    assert Dealer(rubric).drawn("0231045").inputs["1.N"] == 445e3
