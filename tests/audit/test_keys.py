"""Whole keys in several formats, languages and layouts. They are synthetic, and their errors are planted."""

import pytest

from tests.audit.helpers import KEYS, found_in, report_of

PLANTED = {
    "mechanics.md": [(21, "carry"), (29, "points"), (39, "arithmetic"), (48, "comparison"), (49, "unit")],
    "thermo.tex": [(23, "arithmetic"), (32, "carry"), (42, "arithmetic")],
    "circuits.html": [(10, "points"), (13, "unit"), (14, "arithmetic")],
    "calculator.txt": [(8, "carry"), (20, "arithmetic"), (21, "arithmetic")],
    "poutre.md": [(10, "arithmetic"), (12, "points"), (18, "carry")],
    "statik.tsv": [(5, "arithmetic"), (11, "points")],
}


@pytest.mark.parametrize("name", PLANTED)
def test_the_planted_errors_are_found_on_their_lines_and_nothing_else(name):
    assert found_in((KEYS / name).read_bytes(), name) == PLANTED[name]


def test_a_word_key_gives_the_findings_of_the_same_key_in_markdown(tmp_path):
    pypandoc = pytest.importorskip("pypandoc")
    text = (KEYS / "mechanics.md").read_text(encoding="utf-8")
    pypandoc.convert_text(text, "docx", "markdown", outputfile=str(tmp_path / "key.docx"))
    found = found_in((tmp_path / "key.docx").read_bytes(), "key.docx")
    assert [kind for _, kind in found] == [kind for _, kind in PLANTED["mechanics.md"]]


def table(*rows):
    return "\n".join("\t".join(map(str, row)) for row in rows)


def only_finding(text):
    (finding,) = report_of(text).findings
    return finding.line, finding.printed, pytest.approx(finding.computed, abs=0.011)


def test_a_cell_that_breaks_the_formula_in_its_heading_is_found():
    text = table(("σ_3", "u", "σ'_3 = σ_3 - u"), (50, 10, 40), (100, 20, 80), (250, 30, 230))
    assert only_finding(text) == (4, 230, 220)


def test_a_cell_that_breaks_a_formula_given_before_the_table_is_found():
    text = "γ = 18 kN/m³\nσ = γ z\n" + table(("z (m)", "σ (kPa)"), (1.5, 27), (2.5, 45), (3.5, 36))
    assert only_finding(text) == (6, 36, 63)


def test_a_column_that_is_plainly_a_sum_is_held_to_it():
    rows = [(a, b, a + b) for a, b in ((11, 25), (17, 31), (23, 8), (42, 19), (5, 77), (61, 13))]
    assert only_finding(table(("dead", "live", "all"), *rows, (14, 29, 53))) == (8, 53, 43)


def test_a_slip_of_the_pen_in_an_even_column_is_found():
    depths = ("2.91", "8.72", "14.54", "20.35", "26.16", "31.98", "37.79", "43.61", "49.42", "52.23")
    assert only_finding(table(("no", "s"), *enumerate(depths, 1))) == (11, 52.23, 55.23)


def test_a_total_row_is_the_sum_of_its_column():
    text = table(("layer", "s"), ("sand", 1.25), ("silt", 2.5), ("clay", 0.75), ("Total", 5.5))
    assert only_finding(text) == (5, 5.5, 4.5)


def test_a_table_computed_with_another_constant_than_its_twin_is_found():
    def settlements(listed, used):
        return table(("h", "p", "E", "S"), *((listed, p, 900, f"{p * used / 900:.4f}") for p in (95.9, 80.4, 67.3)))

    text = f"S = p h/E\n{settlements(0.6, 0.6)}\n\nPoint B\n{settlements(0.52, 0.6)}"
    assert found_in(text) == [(9, "arithmetic")]


def test_measured_data_that_leave_a_straight_line_are_no_error():
    readings = zip((10, 20, 30, 40, 50, 60, 70), (0.51, 1.02, 1.53, 2.04, 2.55, 3.06, 4.87), strict=True)
    assert found_in(table(("load", "extension"), *readings)) == []


SCHEME = ("Câu", "Phần", "Nội dung", "Điểm")


@pytest.mark.parametrize(
    ("text", "found"),
    [
        (table(SCHEME, (1, "a", "x = 2 × 3 = 6", "0,25 0,5"), ("", "", "Tổng điểm câu 1", "0,75")), []),
        (table(SCHEME, (1, "a", "x = 2 × 3 = 6", "0,25 0,5"), ("", "", "Tổng điểm câu 1", "1,0đ")), [(3, "points")]),
        (
            table(SCHEME, (1, "", "", "2,0"), ("", "a", "x = 2 × 3 = 6", 1), ("", "b", "Vẽ hình", "0,5")),
            [(2, "points")],
        ),
        (table(SCHEME, (1, "", "", 1), *(("", part, "x = 2 × 3 = 6", "0,33") for part in "abc")), []),
        ("Question 1 (5 marks)\na) x = 2 × 3 = 6 [2 marks]\nb) y = 6/2 = 3 [3 marks]", []),
        ("Question 1 (5 marks)\na) x = 2 × 3 = 6 [2 marks]\nb) y = 6/2 = 3 [2 marks]", [(1, "points")]),
        (
            "Question 1 (2 points)\nx = 1 + 1 = 2\nQuestion 2 (3 points)\ny = 2 + 2 = 4\nTotal: 6 points",
            [(5, "points")],
        ),
        ("Question 1 (2 points)\nx = 10 + 15 = 25\nTotal: 25", []),
    ],
)
def test_points_are_held_to_the_totals_that_the_key_states(text, found):
    assert found_in(text) == found
