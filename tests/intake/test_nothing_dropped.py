"""Something that the reader cannot place is added to a paper, and no mark may say the opposite of what it means.

Each addition is made from what the student now means for one step, whose truth is known by hand. The mark must be that
truth, or wait for the instructor. No other step's mark may change but to `review`, or by following through.
"""

import random

import pytest

from tests.intake.samples import workbook
from tests.intake.truss import RIGHT, marked

WRONG = {"F_BC": "-61", "sigma": "131", "delta": "3.9", "check": "not OK"}
# What the student writes, what is added beside it, and whether the two together are right.
COMPLETED = {
    "F_BC": [("84", "C", True), ("84", "compression", True), ("-84", "kéo", False), ("-84", "MN", False)],
    "sigma": [("168", "kPa", False), ("0.168", "x10^3", True), ("168", "×10⁻³", False), ("0.168", "GPa", True)],
    "delta": [("2.52", "cm", False), ("0.252", "cm", True), ("2.52", "E3", False)],
}
FOLLOWS = {"F_BC": "sigma", "delta": "check"}
UNKNOWN_HEADINGS = ["Extra", "Cột phụ", "zq", "Other", ""]
NOISE = ["hello", "xyzzy 4711", "thank you", "2026-03-05 10:00", "a@example.org", "7777", "?"]


def addition(chance, answers):
    """The step, the added label and text, and whether the step is then right: None where nothing is said of it."""
    step = chance.choice(list(RIGHT))
    kind = chance.choice(["noise", "answer", "correction", "completion" if step in COMPLETED else "answer"])
    if kind == "noise":
        return step, chance.choice(UNKNOWN_HEADINGS), chance.choice(NOISE), None
    if kind == "completion":
        answers[step], text, is_right = chance.choice(COMPLETED[step])
        return step, chance.choice(UNKNOWN_HEADINGS), text, is_right
    if kind == "answer":
        answers[step] = chance.choice(["", WRONG[step]])
        return step, chance.choice(UNKNOWN_HEADINGS), RIGHT[step], True
    is_right = chance.random() < 0.5
    answers[step] = (WRONG if is_right else RIGHT)[step]
    label = chance.choice([f"{step} again", f"new {step}", f"{step} (sửa)", "Sửa lại", "Correction"])
    return step, label, (RIGHT if is_right else WRONG)[step], is_right


def as_column(answers, step, label, text):
    pairs = [("ID", "s1"), *answers.items()]
    if text is not None:
        pairs.insert(list(answers).index(step) + 2, (label, text))
    return [list(row) for row in zip(*pairs, strict=True)]


def as_csv_column(*paper):
    return "".join(",".join(row) + "\n" for row in as_column(*paper))


def as_workbook_column(*paper):
    return workbook(as_column(*paper))


def as_cell_below(answers, step, label, text):
    below = [label if text and "ử" in label else "", *(text or "" if name == step else "" for name in answers)]
    rows = [["ID", "", *answers], ["s1", "", *answers.values()], ["", *below]]
    return "".join(",".join(row) + "\n" for row in rows)


def as_line(answers, step, label, text):
    lines = [f"{name} = {value}" for name, value in answers.items()]
    if text is not None:
        lines.insert(list(answers).index(step) + 1, f"{label}: {text}" if label else text)
    return {"s1.txt": "\n".join(lines)}


def as_attachment(answers, step, label, text):
    files = {"s1/answers.txt": as_line(answers, step, "", None)["s1.txt"], "s2/answers.txt": "sigma = 1"}
    return files | ({} if text is None else {"s1/page.jpg": text})


@pytest.mark.parametrize("layout", [as_csv_column, as_workbook_column, as_cell_below, as_line, as_attachment])
def test_no_mark_turns_silently_into_its_opposite(tmp_path, layout):
    chance, held = random.Random(layout.__name__), 0
    for _ in range(20 if layout is as_workbook_column else 80):
        answers = {step: chance.choice([RIGHT, RIGHT, WRONG])[step] for step in RIGHT}
        step, label, text, is_right = addition(chance, answers)
        if is_right is not None:
            # Whether a value is right is known by hand only after right ones.
            answers |= {name: RIGHT[name] for name in list(RIGHT)[: list(RIGHT).index(step)]}
        before, after = (
            dict(zip(RIGHT, marked(tmp_path, layout(answers, step, label, added)).of().split(), strict=True))
            for added in (None, text)
        )
        case = (answers, step, label, text, after)
        held += after[step] == "review"
        # A picture is taken to hold the working of a right answer, and not to withdraw it.
        if is_right or (is_right is False and layout is not as_attachment):
            assert after[step] in ("review", "correct" if is_right else "wrong"), case
        free = () if is_right is None else (step, FOLLOWS.get(step))
        assert all(after[name] in (before[name], "review") for name in RIGHT if name not in free), case
    assert held


@pytest.mark.parametrize(
    ("line", "sigma"),
    [
        ("Note: sigma should be 150", "review"),
        ("sigma_new = 150", "review"),
        ("sigma_all = 235 MPa", "correct"),
        ("Em làm xong lúc 10:30", "correct"),
        ("Ghi chú:", "correct"),
        ("3)", "correct"),
    ],
)
def test_a_line_after_a_list_of_answers_holds_back_only_what_it_speaks_of(tmp_path, line, sigma):
    found = marked(tmp_path, {"s1.txt": f"F_BC = -84\nsigma = 168\ncheck = OK\ndelta = 2.52\n{line}"})
    assert found.of() == f"correct {sigma} correct correct"
