import pytest

from grader.loading import load_rubric
from grader.rubric.faults import RubricError
from grader.rubric.fields import FieldReader
from grader.rubric.selection import read_part
from grader.rubric.variants.checking import broken_variants
from grader.rubric.variants.dealing import Dealer
from tests.handout.course import DRAWN, EXAM, SETS, rubric_of


def options(text, name="1.N", exam=EXAM):
    rubric = rubric_of(f"variants:\n  seed: s\n  draw:\n    {name}: {text}\n", exam)
    unit = rubric.all_inputs[name].unit
    return [value if isinstance(value, str) else unit.from_si(value) for value in rubric.variants.draws[name]]


def faults(variants, exam=EXAM):
    with pytest.raises(RubricError) as raised:
        rubric_of(variants, exam)
    return str(raised.value)


def findings(variants, exam=EXAM):
    return [message.text() for message in broken_variants(rubric_of(variants, exam))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("300 to 310 by 5 kN", [300, 305, 310]),
        ("300 kN to 312 kN by 5 kN", [300, 305, 310]),
        ("-2..1", [-2, -1, 0, 1]),
        ("0.3 to 0.4 by 0.05 MN", [300, 350, 400]),
        ("1 to 2 kN by 500 N", [1, 1.5, 2]),
        ("1e2 to 3e2 by 1e2", [100, 200, 300]),
        ("0.3; 0.45 MN", [300, 450]),
        ("[300, 1 MN, -5 kN]", [300, 1000, -5]),
        ("1e-12; 2e-12", [1e-12, 2e-12]),
    ],
)
def test_ranges_and_lists_are_read_in_their_unit(text, expected):
    assert options(text) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("text", ["1 to 6", "1..4", "100 to 250 by 10 kN", "16; 18; 20 kN", "16, 18 kN"])
def test_a_draw_is_spelled_as_the_part_of_a_selection_is(text):
    assert options(text) == pytest.approx(read_part("x", text, FieldReader("point")).options)


def test_a_vietnamese_rubric_may_use_decimal_commas():
    exam = EXAM.replace("title:", "language: vi\ntitle:")
    assert options("1,2 to 1,4 by 0,1 m", "1.b", exam) == [1.2, 1.3, 1.4]
    assert options("[1,2, 1,5]", "1.b", exam) == [1.2, 1.5]


def test_words_and_the_cells_of_a_table_can_be_varied():
    exam = EXAM.replace("  n: 1.15", "  n: 1.15\n  steel: {word: CB300}")
    exam += '      - {name: T, given: "h (m)\\n1\\n2", columns: [{name: w, formula: q*h, unit: kN}]}\n'
    assert options("CB300; CB400", "steel", exam) == ["CB300", "CB400"]
    sets = "variants:\n  data: |\n    No | h[2] (cm) | 2.h[1] | steel\n    1 | 250 | 3 | CB500\n"
    variant = Dealer(rubric_of(sets, exam)).numbered("1")
    assert variant.inputs == {"2.h[2]": 2.5, "2.h[1]": 3, "steel": "CB500"}
    assert variant.solution.in_unit("2.w[2]") == 30


@pytest.mark.parametrize(
    ("entry", "told"),
    [
        ("l: 1 to 3", "Write one of: 1.l, 2.l"),
        ("1.NN: 1 to 3", "Did you mean “1.N”?"),
        ("p_max: 1 to 3", "is a step"),
        ("N: 1 to 3 m", "wrong dimension"),
        ("N: 300-450", "is not clear"),
        ("N: 300 kN - 450 kN", "is not clear"),
        ("N: 450 to 300", "lower bound first"),
        ("N: 1 to 3 by 0", "lower bound first"),
        ("N: 1 to 3 by 5", "lower bound first"),
        ("b: 1.5 to 2.5", "how far apart"),
        ("N: 1 to 1e15", "larger step"),
        ("N: heavy; light", "not a plain number"),
        ("N: ''", "is not clear"),
        ("n: 10; 20 deg", "has no unit"),
        ("N: 1 to 3\n    1.N: 5; 6", "varied twice"),
    ],
)
def test_a_bad_draw_is_told_with_its_line(entry, told):
    message = faults(f"variants:\n  seed: s\n  draw:\n    {entry}\n")
    assert told in message
    assert message.startswith(f"exam.yaml:{EXAM.count(chr(10)) + 4 + entry.count(chr(10))}:")


@pytest.mark.parametrize(
    ("variants", "told"),
    [
        ("variants: {draw: {N: 1 to 3}}", "add “seed”"),
        ("variants: {seed: s}", "exactly one of: data, file, draw"),
        (f"{SETS}  draw: {{b: 1 to 3}}\n", "exactly one of"),
        (f"{SETS}  seed: s\n", "no meaning here"),
        (DRAWN.replace("draw:", "draws:"), "Did you mean “draw”?"),
        (SETS.replace("Set | ", "b | "), "first column"),
        (SETS.replace("44  |", "02  |"), "set 02 is listed twice"),
        (SETS.replace("365", "   "), "the cell is empty"),
        (SETS.replace("365", "3x5y"), "under “1.N (kN)”"),
        (SETS.replace("1.N (kN)", "1.N (m)"), "wrong dimension"),
        (f"{DRAWN}  require: [M > 0]\n", "as in “1: M > 0”"),
        (f"{DRAWN}  require: [p_mix > 0]\n", "Did you mean “p_max”?"),
        (f"{DRAWN}  require: [p_max]\n", "require"),
        (f"{DRAWN}  require: [p_max > 2 m]\n", "require"),
        (f"{DRAWN}  require: [1.M > 2.M]\n", "one question"),
        (f"{DRAWN}  require: [{{7: M > 0}}]\n", "no question “7”"),
    ],
)
def test_other_faults_say_what_to_do(variants, told):
    assert told in faults(variants)


def test_an_input_that_is_itself_broken_is_told_once():
    assert faults(DRAWN, EXAM.replace("q: 12 kN/m", "q: heavy")).count("\n") == 0


def test_an_input_with_alternatives_or_in_a_power_of_a_unit_cannot_be_varied():
    draw = "variants: {seed: s, draw: {n: 1; 2}}"
    assert "“also”" in faults(draw, EXAM.replace("n: 1.15", "n: {value: 1.15, also: 1.2}"))
    assert "step 2.M" in faults(draw, EXAM.replace("n: 1.15", "n: 2").replace("l^2", "l^n"))


@pytest.mark.parametrize(
    "require", ["[2.M > 60 kN*m]", "\n    - 2: M > 60 kN*m", "{2: [M > 60 kN*m]}", "'2: M > 60 kN*m'"]
)
def test_a_condition_can_be_tied_to_a_question(require):
    dealer = Dealer(rubric_of(f"{DRAWN}  require: {require}\n"))
    assert min(dealer.drawn(str(student)).solution.in_unit("2.M") for student in range(30)) > 60


@pytest.mark.parametrize("number", ["44", "044", "44.0", "Đề số 44", "(de 44)", "Variant 44", "#44"])
def test_a_set_is_found_however_its_number_is_written(number):
    variant = Dealer(rubric_of(SETS)).numbered(number)
    assert (variant.name, variant.solution.in_unit("2.V")) == ("44", pytest.approx(18.1 * 6.1 / 2))


def test_sets_can_be_kept_in_a_csv_file_saved_by_a_vietnamese_excel(tmp_path):
    (tmp_path / "sets.csv").write_text("Đề số;N (kN);b (m)\r\n1;310;1,6\r\n", encoding="utf-8-sig")
    (tmp_path / "exam.yaml").write_text(f"{EXAM}language: vi\nvariants: {{file: sets.csv}}\n", encoding="utf-8")
    assert Dealer(load_rubric(tmp_path / "exam.yaml")).numbered("1").inputs == {"1.N": 310e3, "1.b": 1.6}


@pytest.mark.parametrize("variants", ["", DRAWN, SETS])
def test_check_passes_sound_variants(variants):
    assert findings(variants) == []


def test_check_names_every_set_that_breaks():
    found = findings(SETS.replace("310", "0  ") + "  require: [V < 50 kN]\n")
    assert len(found) == 2
    assert "in set 1, step 1.e cannot be computed" in found[0]
    assert "in set 44, the condition “V < 50 kN” does not hold" in found[1]


@pytest.mark.parametrize(
    ("variants", "exam", "told"),
    [
        (f"{DRAWN}  require: [N > 500 kN]\n", EXAM, "no numbers could be drawn"),
        ("variants: {seed: s, draw: {N: 1 to 250}, require: N < 2 kN}", EXAM, "is usable"),
        ("variants: {seed: s, draw: {1.M: -5 to 5}}", EXAM, "1.e is 0"),
        (DRAWN, EXAM.replace("q*l/2,", "q*l/2, plausible: [10, 40],"), "“plausible” bounds"),
        (DRAWN, EXAM.replace("A pad footing", "A footing under 385 kN"), "says 385 kN, but 1.N differs"),
    ],
)
def test_check_reports_draws_that_could_not_be_dealt_or_marked_fairly(variants, exam, told):
    (found,) = findings(variants, exam)
    assert told in found


def test_check_reports_a_varied_root_of_a_quantity():
    exam = (
        "format: 1\ninputs: {A: 4 m^2, k: 2}\nquestions: [{id: 1, steps: [{name: a, formula: root(A; k), unit: m}]}]\n"
    )
    (fault,) = broken_variants(rubric_of("variants: {seed: s, draw: {k: 2 to 3}}", exam))
    assert "k is the power of a quantity in step 1.a" in fault.text()
